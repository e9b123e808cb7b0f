"""The specification is enough to answer from an index. REACH is the path of the command."""
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

from independent_reader import Frame, Reader

GOLDEN = Path(__file__).parent.parent / "golden"


def reached_from(start, successors):
    seen, stack = {start}, [start]
    while stack:
        found = successors[stack.pop()] - seen
        seen |= found
        stack += found
    return seen


class IndependentReader(unittest.TestCase):
    def check(self, reader, a, b, truth):
        pair = reader.find(a.encode()), reader.find(b.encode())
        self.assertEqual(reader.reaches(*pair), truth, (a, b))
        if reader.version == 1:
            early = reader.quick_tests(*pair) | reader.shortcuts(*pair)
            self.assertLessEqual(early, {truth}, (a, b))

    def test_it_answers_every_pair_of_the_golden_files(self):
        table = (GOLDEN / "answers.tsv").read_text(encoding="utf-8")
        kinds, *rows = (line.split() for line in table.splitlines())
        paths = sorted(GOLDEN.rglob("*.hybrid*.reach"))
        self.assertGreaterEqual(len(paths), 4)
        for path in paths:
            with self.subTest(path.name):
                reader = Reader(path)
                names = [row[kinds.index(path.name.split(".")[0])] for row in rows]
                for stranger in b"101", b"0100", b"nobody", b"4":
                    self.assertIsNone(reader.find(stranger))
                for a, row in zip(names, rows):
                    for b, digit in zip(names, row[-1]):
                        self.check(reader, a, b, digit == "1")

    def test_it_answers_from_each_group_of_a_file(self):
        """Group `without N` indexes a path of 16 vertices, less the edge that leaves vertex N."""
        path = Path(__file__).parent / "groups.reach"
        groups = Frame(path).groups
        self.assertEqual(set(groups), {b"without %d" % cut for cut in range(12)})
        for name, number in groups.items():
            cut, group = int(name.split()[1]), Frame(path, number)
            self.assertEqual((group.method, group.edges, group.levels),
                             ("intervals", 14, max(cut + 1, 15 - cut)))
            for a in range(16):
                first, last = (group.number("slots.intervals.starts", a + i) for i in (0, 1))
                own = [group.record("slots.intervals.items", i, "<II") for i in range(first, last)]
                for b in set(range(16)) - {a}:
                    position = group.number("slots.records", b)
                    self.assertEqual(any(low <= position <= high for low, high in own),
                                     a < b and not a <= cut < b)

    def test_it_answers_from_indexes_built_today(self):
        dice = random.Random(1)
        count = 1500
        successors = [set() for _ in range(count)]
        for tail in range(count - 1):
            successors[tail] |= {dice.randrange(max(0, tail - 9), count) for _ in range(3)}
            successors[tail].add(dice.randrange(tail + 1, count))
        successors[-1].add(count - 1)
        for name, options in [(str, []), (lambda v: str(3 * v), ["--lean"]),
                              (lambda v: str(v << 40), ["--hubs", "20"]),
                              ("v{}".format, ["--hubs", "all", "--landmarks", "0"])]:
            with self.subTest(name(1)), tempfile.TemporaryDirectory() as folder:
                edges = "".join(f"{name(a)} {name(b)}\n" for a in range(count)
                                for b in successors[a])
                subprocess.run([os.environ["REACH"], "build", "-", "-o", folder + "/g", *options],
                               input=edges.encode(), capture_output=True, check=True)
                reader = Reader(folder + "/g")
                for a in dice.sample(range(count), 40):
                    reached = reached_from(a, successors)
                    for b in dice.sample(range(count), 30) + dice.choices(sorted(reached), k=10):
                        self.check(reader, name(a), name(b), b in reached)

    def test_it_answers_over_hidden_nodes(self):
        dice = random.Random(2)
        files, successors = set(range(200, 400)), []
        for _ in range(200):
            files = files ^ {dice.randrange(200, 400)}
            successors.append(files)
        edges = "".join(f"{a} {b}\n" for a, heads in enumerate(successors) for b in heads)
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([os.environ["REACH"], "build", "-", "-o", folder + "/g", "--hubs", "9"],
                           input=edges.encode(), capture_output=True, check=True)
            reader = Reader(folder + "/g")
        self.assertGreater(reader.parameters[1], 0)
        for a in range(0, 200, 10):
            for b in dice.sample(sorted(set().union(*successors)), 30):
                self.check(reader, str(a), str(b), b in successors[a])


if __name__ == "__main__":
    unittest.main()
