"""A reader of default indexes that follows format/README.md and shares no code with the library."""
import ctypes
import re
import struct
from pathlib import Path

import independent_hybrid
from independent_graph import has_tag, sorted_id, text_name

_xxhash = ctypes.CDLL("libxxhash.so.0")
_xxhash.XXH3_64bits.restype = ctypes.c_uint64
_xxhash.XXH3_64bits.argtypes = [ctypes.c_char_p, ctypes.c_size_t]

ROWS = ["labels.forward", "labels.backward", "residual.forward", "residual.backward"]
KNOWN = {
    "names.bitmap", "names.directory", "names.ids", "names.entries", "names.text", "names.tags",
    "names.patterns", "names.affixes", "names.records", "names.phrases", "names.codes",
    "names.starts",
    "hybrid.vertices", "hybrid.components", "residual.forward.heads", "residual.backward.heads",
    *(name + ending for name in ROWS for ending in (".starts", ".items")),
    *independent_hybrid.SECTIONS,
}
DENSE, BITMAP, SORTED, TEXT = range(4)


def xxh3(data):
    return _xxhash.XXH3_64bits(data, len(data))


def subset(x, y):
    return x & ~y == 0


class Frame:
    """One group of a file: its counts, its method and its sections."""

    def __init__(self, path, group=0):
        data = Path(path).read_bytes()
        (magic, self.version, count, size, checksum, self.vertices, self.edges, self.components, _,
         self.lowest, self.highest, self.kind, self.shift, self.levels, method, *self.parameters,
         last_checksum, self.coded_names, self.name_digits) = struct.unpack_from(
            "<8sII8QIIQ32s8QQII", data)
        assert magic == bytes.fromhex("8952454143480D0A") and size == len(data)
        assert self.version == 2 or self.version == 1 and count <= 60
        assert checksum == xxh3(data[:24] + bytes(8) + data[32:4096])
        assert not any(data[256 + 64 * count:4096])
        last_entries = data[size - 64 * max(count - 60, 0):]
        assert last_checksum == (xxh3(last_entries) if last_entries else 0)

        self.sections, self.required, self.groups = {}, set(), {}
        end = 4096
        table = data[256:256 + 64 * min(count, 60)] + last_entries
        for entry in struct.iter_unpack("<32sQQQIHH", table):
            padded_name, offset, length, checksum, record_bytes, flags, its_group = entry
            name = padded_name.rstrip(b"\0").decode()
            assert offset == (end + 63) // 64 * 64 and not any(data[end:offset])
            end = offset + length
            assert checksum == xxh3(data[offset:end])
            if name == "group.name":
                self.groups[data[offset:end]] = its_group
            if its_group == group:
                self.sections[name] = (data[offset:end], record_bytes)
                self.required |= {name} if flags & 1 else set()
        assert data[end:] == (bytes(-end % 64) + last_entries if last_entries else b"")

        if group != 0:
            self.edges, self.components, _, self.levels, method, *self.parameters = self.record(
                "group.header", 0, "<4Q32s8Q")
        self.method = method.rstrip(b"\0").decode()

    def record(self, section, place, layout):
        data, record_bytes = self.sections[section]
        assert record_bytes == struct.calcsize(layout)
        return struct.unpack_from(layout, data, place * record_bytes)

    def number(self, section, place):
        layout = {1: "<B", 2: "<H", 4: "<I", 8: "<Q"}[self.sections[section][1]]
        return self.record(section, place, layout)[0]

    def row(self, rows, place):
        if rows + ".starts" not in self.sections:
            return []
        first, last = (self.number(rows + ".starts", place + i) for i in (0, 1))
        return [self.number(rows + ".items", i) for i in range(first, last)]


class Reader(Frame):
    def __init__(self, path):
        super().__init__(path)
        assert self.method == "hybrid" and self.required <= KNOWN

    def find(self, name):
        """The vertex that the bytes `name` stand for, or None."""
        if self.kind != TEXT and not re.fullmatch(rb"0|[1-9][0-9]*", name):
            return None
        key = xxh3(name) if self.kind == TEXT else int(name)
        if self.vertices == 0 or not self.lowest <= key <= self.highest:
            return None
        p = key - self.lowest
        if self.kind == DENSE:
            return p
        if self.kind == BITMAP:
            present, before = self.record("names.bitmap", p // 32, "<II")
            bit = 1 << p % 32
            return before + bin(present & (bit - 1)).count("1") if present & bit else None
        first, last = (self.number("names.directory", (p >> self.shift) + i) for i in (0, 1))
        for vertex in range(first, last):
            if self.kind == SORTED and sorted_id(self, vertex) == key:
                return vertex
            if self.kind == TEXT and text_name(self, vertex) == name:
                assert has_tag(self, vertex, key)
                return vertex
        return None

    def sides(self, component):
        fields = self.record("hybrid.components", component, "<" + "IIHHIQQ" * 2)
        names = "position subtree low high level landmarks bloom".split()
        return dict(zip(names, fields[:7])), dict(zip(names, fields[7:]))

    def successors(self, component):
        found = set(self.row("residual.forward", component))
        if "residual.forward.heads" in self.sections:
            found |= set(self.record("residual.forward.heads", component, "<32x8I")) - {2**32 - 1}
        return found

    def reaches(self, a, b):
        """In format 1, by the six rules."""
        if self.version > 1:
            return independent_hybrid.reaches(self, a, b)
        start, forward, _ = self.record("hybrid.vertices", a, "<IHH")
        end, _, backward = self.record("hybrid.vertices", b, "<IHH")
        if start == end or forward & backward & 0x7FFF:
            return True
        if "hybrid.components" in self.sections:
            if self.sides(start)[0]["landmarks"] & self.sides(end)[1]["landmarks"]:
                return True
        return self.joined(start, end)

    def joined(self, start, end):
        """Whether a hub or the residual edges lead from one node to another."""
        if set(self.row("labels.forward", start)) & set(self.row("labels.backward", end)):
            return True
        seen, stack = {start}, [start]
        while stack:
            found = self.successors(stack.pop()) - seen
            seen |= found
            stack += found
        return end in seen

    def quick_tests(self, a, b):
        """In format 1, the answers of all those tests that settle the pair at once."""
        start, a_forward, a_backward = self.record("hybrid.vertices", a, "<IHH")
        end, b_forward, b_backward = self.record("hybrid.vertices", b, "<IHH")
        if start == end:
            return set()
        yes = []
        no = [start > end, not a_forward & b_backward & 0x8000,
              not subset(b_forward, a_forward), not subset(a_backward, b_backward)]
        if "hybrid.components" in self.sections:
            first, last = self.sides(start), self.sides(end)
            for s, e in (first[0], last[0]), (last[1], first[1]):
                yes.append(s["position"] <= e["position"] < s["position"] + s["subtree"])
                no += [s["level"] <= e["level"], e["low"] < s["low"], e["high"] > s["high"],
                       not subset(e["landmarks"], s["landmarks"]),
                       not subset(e["bloom"], s["bloom"])]
        return {answer for answer, tests in ((True, yes), (False, no)) if any(tests)}

    def shortcuts(self, a, b):
        """The answers of the optional sections that have one."""
        answers = set()
        if a == b:
            return answers
        if "screen.classes" in self.sections:
            row, column = (self.number("screen.classes", vertex) for vertex in (a, b))
            if (cell := self.number("screen.cells", 256 * row + column)) != 2:
                answers.add(cell == 1)
        if "matrix.rows" in self.sections:
            start, skipped, words = self.record("matrix.rows", a, "<IHH")
            word, bit = divmod(self.number("matrix.columns", b), 32)
            answers.add(0 <= word - skipped < words
                        and self.number("matrix.words", start + word - skipped) >> bit & 1 == 1)
        if "pairs.buckets" in self.sections:
            bits = (self.vertices | 1).bit_length()
            factor = 0x9E3779B97F4A7C15 >> 64 - 2 * bits | 1
            key = (a << bits | b) * factor % (1 << 2 * bits)
            buckets = len(self.sections["pairs.buckets"][0]) // 64
            tags = self.record("pairs.buckets", key * buckets >> 2 * bits, "<16I")
            found = key % 2**31 + 2**31 in tags
            if found or tags[15] == 0:
                answers.add(found)
        return answers
