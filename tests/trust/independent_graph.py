"""The names and the stored graph, by format/README.md and graph.md. Each takes a Frame."""
import struct


def width(bound):
    return max(bound - 1, 0).bit_length()


def bits(frame, section, at, count):
    data, record_bytes = frame.sections[section]
    assert record_bytes == 8 and at + count <= 8 * (len(data) - 8)
    return int.from_bytes(data[at // 8:(at + count + 7) // 8], "little") >> at % 8 & 2**count - 1


def records(frame, section):
    data, record_bytes = frame.sections[section]
    return len(data) // record_bytes


def sorted_id(frame, vertex):
    if frame.version == 1:
        return frame.number("names.ids", vertex)
    w = width(frame.highest - frame.lowest + 1)
    w = 64 if w > 57 else w
    return frame.lowest + bits(frame, "names.ids", vertex * w, w)


def coded_name(frame, place):
    phrases = records(frame, "names.phrases")
    w = max(width(phrases), 8)
    start_width = width(64 * (records(frame, "names.codes") - 1) // w + 1)
    first, last = (bits(frame, "names.starts", (place + i) * start_width, start_width)
                   for i in (0, 1))
    codes = [bits(frame, "names.codes", i * w, w) for i in range(first, last)]
    if phrases == 0:
        return bytes(codes)
    found = (frame.record("names.phrases", code, "<15sB") for code in codes)
    return b"".join(text[:length] for text, length in found)


def text_name(frame, vertex):
    if frame.version == 1:
        entry, following = (frame.number("names.entries", vertex + i) for i in (0, 1))
        return frame.sections["names.text"][0][entry >> 16:following >> 16]
    patterns = records(frame, "names.patterns")
    if patterns == 0:
        return coded_name(frame, vertex)
    first_width = width(patterns + 1 if frame.coded_names else patterns)
    rest_width = max(4 * frame.name_digits, width(frame.coded_names))
    at = vertex * (first_width + rest_width)
    number = bits(frame, "names.records", at, first_width)
    rest = bits(frame, "names.records", at + first_width, rest_width)
    if number == patterns:
        return coded_name(frame, rest)
    start, prefix, digits, suffix = frame.record("names.patterns", number, "<IHBB")
    affixes = frame.sections["names.affixes"][0][start:start + prefix + suffix]
    return affixes[:prefix] + (b"%0*x" % (digits, rest))[::-1] + affixes[prefix:]


def has_tag(frame, vertex, key):
    if frame.version == 1:
        return frame.number("names.entries", vertex) & 0xFFFF == key & 0xFFFF
    return frame.number("names.tags", vertex) == key & 0xFF


def packed_list(frame, lists, place):
    with_head, with_tail, start, least, heads, tails, head_width, bound_width = frame.record(
        lists + ".blocks", place // 64, "<QQQI4B")
    own, section = 1 << place % 64, lists + ".bits"
    if not with_head & own:
        return []
    rank = bin(with_head & own - 1).count("1")
    numbers = [least + bits(frame, section, start + rank * head_width, head_width)]
    if with_tail & own:
        rank, bounds = bin(with_tail & own - 1).count("1"), start + heads * head_width
        first, last = (bounds + (tails + 1) * bound_width
                       + bits(frame, section, bounds + (rank + i) * bound_width, bound_width)
                       for i in (0, 1))
        w = bits(frame, section, first, 5) + 1
        for at in range(first + 5, last, w):
            numbers.append(numbers[-1] + bits(frame, section, at, w) + 1)
    return numbers


def neighbours(frame, lists, node):
    """`lists` is graph.successors or graph.predecessors."""
    if frame.version == 1:
        return frame.row(lists, node)
    if "graph.vertices" in frame.sections:
        w = width(frame.vertices)
        vertices = [bits(frame, "graph.vertices", i * w, w) for i in range(frame.vertices)]
        return sorted(vertices[other] for other in packed_list(frame, lists, vertices.index(node)))
    return sorted(vertex for other in packed_list(frame, lists, node)
                  for vertex in ([other] if other < frame.vertices
                                 else neighbours(frame, lists, other)))


def counts(frame):
    """Edges, stored edges and hidden nodes."""
    return frame.record("graph.counts", 0, "<3Q")


def cyclic_components(frame):
    """The largest first."""
    cycles = list(struct.iter_unpack("<II", frame.sections["graph.cycles"][0]))
    if frame.version == 1:
        return [[frame.number("graph.order", first + i) for i in range(size)]
                for first, size in cycles]
    return [packed_list(frame, "graph.members", place) for place, _ in sorted(cycles)]
