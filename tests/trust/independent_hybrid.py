"""The default method of format 2, by format/hybrid.md. Each function takes a Frame."""
from independent_graph import bits, packed_list, records, width

SECTIONS = {"hybrid.fields", "hybrid.first_words", "hybrid.far_words", "hybrid.components",
            "intervals.lists", "intervals.list_starts", "intervals.positions",
            "residual.words", "hybrid.paths", "search.words", "graph.vertices",
            *(f"search.{lists}.{part}" for lists in ("successors", "predecessors")
              for part in ("blocks", "bits"))}
HUBS, FORWARD = 0, 1
SUPPORTIVE, LOW, HIGH, ORDER = 1, 4, 5, 6


def far_place(frame, table, vertex):
    if "graph.vertices" not in frame.sections:
        return vertex
    counts = [count for word, count, _, _ in table if word == 0]
    count, place = max((count, i) for i, count in enumerate(counts) if table[i][2] == ORDER)
    return ~frame.number("hybrid.first_words", vertex) >> sum(counts[:place]) & 2**count - 1


def fields(frame, vertex):
    """For each word, the (kind, backward, width, value) of each field of the vertex."""
    table = [frame.record("hybrid.fields", i, "<4B")
             for i in range(records(frame, "hybrid.fields"))]
    far = table[-1][0]
    place = far_place(frame, table, vertex)
    words = [frame.number("hybrid.first_words", vertex)]
    words += [frame.number("hybrid.far_words", place * far + i) for i in range(far)]
    found = [[] for _ in words]
    for word, count, kind, backward in table:
        found[word].append((kind, backward, count, words[word] % 2**count))
        words[word] >>= count
    return found


def by_words(frame, a, b):
    """The answer of the first three rules, or None."""
    both = list(zip(fields(frame, a), fields(frame, b)))
    if any(x[3] < y[3] for first, last in both for x, y in zip(first, last)):
        return False
    for first, last in both:
        k = sum(kind <= SUPPORTIVE and not backward for kind, backward, _, _ in first)
        if any(first[i][3] == 1 and last[k + i][3] == 0 for i in range(k)):
            return True
    first, last = (sum(fields(frame, vertex), []) for vertex in (a, b))
    for i in range(records(frame, "hybrid.paths") if "hybrid.paths" in frame.sections else 0):
        forward, backward, least_sum = frame.record("hybrid.paths", i, "<HHI")
        _, _, count, value = last[backward]
        if first[forward][3] + 2**count - 1 - value >= least_sum:
            return True
    return None


def by_search(frame, a, b):
    """Passes through no node whose word has bit 63, unless the path may end there."""
    own = "search.successors.bits" in frame.sections
    by_component = "graph.vertices" in frame.sections
    start, end = (node(frame, a), node(frame, b)) if own or by_component else (a, b)

    def is_covered(here):
        if by_component:
            far = records(frame, "hybrid.far_words") // frame.vertices
            return frame.number("hybrid.far_words", here * far) >> 63
        if not own and here < frame.vertices:
            return (frame.number("hybrid.first_words", here) >> 63
                    and node(frame, here) != node(frame, b))
        return records(frame, "search.words") and frame.number(
            "search.words", here if own else here - frame.vertices) >> 63

    lists = "search.successors" if own else "graph.successors"
    seen, stack = {start}, [start]
    while stack:
        if not is_covered(here := stack.pop()):
            found = set(packed_list(frame, lists, here)) - seen
            seen |= found
            stack += found
    return end in seen


def list_start(frame, vertex):
    w = width(records(frame, "intervals.lists") - 17)
    return bits(frame, "intervals.list_starts", vertex * w, w)


def boundaries(frame, vertex):
    start = list_start(frame, vertex)
    count = frame.number("intervals.lists", start)
    first = start + 1 + sum(count // 16**i + 1 for i in range(1, 8) if 16**i <= count)
    return [frame.number("intervals.lists", first + i) for i in range(count)]


def by_intervals(frame, a, b):
    owner, other = (a, b) if frame.parameters[0] == FORWARD else (b, a)
    is_exact = frame.number("hybrid.first_words", owner) >> 63 == 1
    assert (list_start(frame, owner) == 0) == is_exact
    w = width(frame.components) if width(records(frame, "intervals.lists") - 17) else 0
    position = bits(frame, "intervals.positions", other * w, w)
    return sum(each <= position for each in boundaries(frame, owner)) % 2 == 0


def by_places(frame, vertex, direction):
    """The vertices that `vertex` reaches in the direction "forward" or "backward"."""
    def number(section, place):
        return bits(frame, f"{direction}.{section}", place * width(frame.vertices),
                    width(frame.vertices))

    def first_place(position):
        if position == frame.components:
            return frame.vertices
        return number("firsts", position) if frame.components < frame.vertices else position

    def bound(owner, wanted):
        count, value = max((count, value) for kind, backward, count, value
                           in fields(frame, owner)[0]
                           if (kind, backward) == (wanted, direction == "backward"))
        return 2**count - 1 - value if direction == "backward" else value

    assert number("vertices", number("places", vertex)) == vertex
    if (direction == "forward") == (frame.parameters[0] == FORWARD):
        low = bound(number("vertices", 0), LOW) - bound(vertex, LOW)
        high = (frame.components - 1 + bound(vertex, HIGH)
                - bound(number("vertices", frame.vertices - 1), HIGH))
        gaps = boundaries(frame, vertex)
    else:
        w = width(frame.components)
        low, high = (bits(frame, "opposite.bounds", (2 * vertex + i) * w, w) for i in (0, 1))
        gaps = packed_list(frame, "opposite.lists", bits(frame, "opposite.numbers", vertex * w, w))
    ends = [first_place(position) for position in (low, *gaps, high + 1)]
    return {number("vertices", place) for first, end in zip(ends[::2], ends[1::2])
            for place in range(first, end)}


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
        answer = frame.joined(node(frame, a), node(frame, b)) or (
            "search.words" in frame.sections and by_search(frame, a, b))
    assert not answer or component(frame, a) <= component(frame, b)
    return answer
