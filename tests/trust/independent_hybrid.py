"""The default method of format 2, by format/hybrid.md. Each function takes a Frame."""
from independent_graph import bits, records, width

SECTIONS = {"hybrid.fields", "hybrid.first_words", "hybrid.far_words", "hybrid.components",
            "intervals.lists", "intervals.list_starts", "intervals.positions",
            "residual.words"}
HUBS, FORWARD = 0, 1
SUPPORTIVE, ORDER = 1, 6


def fields(frame, vertex):
    """For each word, the (kind, backward, width, value) of each field of the vertex."""
    table = [frame.record("hybrid.fields", i, "<4B")
             for i in range(records(frame, "hybrid.fields"))]
    far = table[-1][0]
    words = [frame.number("hybrid.first_words", vertex)]
    words += [frame.number("hybrid.far_words", vertex * far + i) for i in range(far)]
    found = [[] for _ in words]
    for word, count, kind, backward in table:
        found[word].append((kind, backward, count, words[word] % 2**count))
        words[word] >>= count
    return found


def by_words(frame, a, b):
    """The answer of the first two rules, or None."""
    both = list(zip(fields(frame, a), fields(frame, b)))
    if any(x[3] < y[3] for first, last in both for x, y in zip(first, last)):
        return False
    for first, last in both:
        k = sum(kind <= SUPPORTIVE and not backward for kind, backward, _, _ in first)
        if any(first[i][3] == 1 and last[k + i][3] == 0 for i in range(k)):
            return True
    return None


def by_intervals(frame, a, b):
    owner, other = (a, b) if frame.parameters[0] == FORWARD else (b, a)
    w = width(records(frame, "intervals.lists") - 17)
    start = bits(frame, "intervals.list_starts", owner * w, w)
    assert (start == 0) == (frame.number("hybrid.first_words", owner) >> 63 == 1)
    w = width(frame.components) if w else 0
    position = bits(frame, "intervals.positions", other * w, w)
    count = frame.number("intervals.lists", start)
    first = start + 1 + sum(count // 16**i + 1 for i in range(1, 8) if 16**i <= count)
    return sum(frame.number("intervals.lists", first + i) <= position
               for i in range(count)) % 2 == 0


def node(frame, vertex):
    count, value = max((count, value) for kind, _, count, value in fields(frame, vertex)[0]
                       if kind == ORDER)
    return 2**count - 1 - value


def component(frame, vertex):
    if "hybrid.components" not in frame.sections:
        return node(frame, vertex)
    w = width(frame.components)
    return bits(frame, "hybrid.components", vertex * w, w)


def reaches(frame, a, b):
    if "residual.words" in frame.sections:
        assert frame.number("residual.words", node(frame, a)) == frame.number(
            "hybrid.first_words", a)
    answer = by_words(frame, a, b)
    if answer is None and frame.parameters[0] != HUBS:
        answer = by_intervals(frame, a, b)
    elif answer is None:
        answer = frame.joined(node(frame, a), node(frame, b))
    assert not answer or component(frame, a) <= component(frame, b)
    return answer
