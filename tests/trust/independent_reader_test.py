"""The specification is enough to answer from an index. REACH is the path of the command."""
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

from independent_graph import neighbours
from independent_hybrid import by_places
from independent_reader import Frame, Reader

FOLDER = Path(__file__).parent
GOLDEN = FOLDER.parent / "golden"
LABELLING, HIDDEN_NODES, HUBS = range(3)


def reach(*words, rows):
    text = "".join(f"{a} {b}\n" for a, b in rows)
    return subprocess.run([os.environ["REACH"], *words], input=text, text=True,
                          capture_output=True, check=True).stdout


def build_two_layers(path, successors, *options):
    edges = ((a, b) for a, heads in enumerate(successors) for b in sorted(heads))
    reach("build", "-", "-o", path, *options, rows=edges)


def versions():
    """Folders, each of which differs from the last in one file."""
    dice = random.Random(2)  # Only its random() is the same in every Python.
    successors = [set(range(100, 200))]
    while len(successors) < 100:
        successors.append(successors[-1] ^ {100 + int(100 * dice.random())})
    return successors


def halves():
    """A few vertices, each of which leads to half of many."""
    dice = random.Random(2)
    return [{b for b in range(24, 700) if dice.random() < 0.5} for _ in range(24)]


def braid():
    """A deep graph, whose edges each lead a few places ahead."""
    dice = random.Random(2)
    return [{min(a + 1 + int(6 * dice.random()), 899) for _ in range(2)} for a in range(900)]


def sparse_dag():
    """Shallow, and without cycles."""
    dice = random.Random(2)
    return [{a + 1 + int((199 - a) * dice.random()) for _ in range(3) if a < 199}
            for a in range(200)]


def history():
    """A chain in which a few vertices are left aside, and a few lie on a cycle."""
    return [{max(a - 1 - (a % 150 == 70), 0)} | ({a + 2} if a % 130 == 9 else set())
            for a in range(600)]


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
        path = FOLDER / "groups.reach"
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
                              (str, ["--hubs", "20", "--lean"]),
                              ("v{}".format, ["--hubs", "all", "--landmarks", "0"])]:
            with self.subTest(name(1)), tempfile.TemporaryDirectory() as folder:
                edges = ((name(a), name(b)) for a in range(count) for b in successors[a])
                reach("build", "-", "-o", folder + "/g", *options, rows=edges)
                reader = Reader(folder + "/g")
                for a in dice.sample(range(count), 40):
                    reached = reached_from(a, successors)
                    for b in dice.sample(range(count), 30) + dice.choices(sorted(reached), k=10):
                        self.check(reader, name(a), name(b), b in reached)

    def test_it_answers_from_landmark_paths(self):
        successors = braid()
        with tempfile.TemporaryDirectory() as folder:
            build_two_layers(folder + "/g", successors, "--hubs", "5")
            for path in folder + "/g", FOLDER / "paths.reach":
                reader = Reader(path)
                self.assertIn("hybrid.paths", reader.sections)
                for a in range(0, len(successors), 7):
                    reached = reached_from(a, successors)
                    for b in range(max(a - 2, 0), min(a + 25, len(successors))):
                        self.check(reader, str(a), str(b), b in reached)

    def test_it_reads_edges_that_are_numbered_by_component(self):
        successors = sparse_dag()
        with tempfile.TemporaryDirectory() as folder:
            build_two_layers(folder + "/g", successors, "--hubs", "3", "--landmarks", "8")
            for path in folder + "/g", FOLDER / "by_component.reach":
                reader = Reader(path)
                self.assertIn("graph.vertices", reader.sections)
                for a in range(0, len(successors), 11):
                    self.assertEqual(neighbours(reader, "graph.successors", a),
                                     sorted(successors[a]))
                    reached = reached_from(a, successors)
                    for b in range(0, len(successors), 3):
                        self.check(reader, str(a), str(b), b in reached)

    def test_it_lists_from_places_in_both_directions(self):
        successors = history()
        predecessors = [{a for a, heads in enumerate(successors) if b in heads} for b in range(600)]
        with tempfile.TemporaryDirectory() as folder:
            build_two_layers(folder + "/g", successors)
            for path in folder + "/g", FOLDER / "places.reach":
                frame = Frame(path)
                for a in range(9, len(successors), 26):
                    for direction, call, edges in (("forward", "from", successors),
                                                   ("backward", "to", predecessors)):
                        reached = reached_from(a, edges)
                        self.assertEqual(by_places(frame, a, direction), reached)
                        if a % 260 == 9:
                            listed = reach("select", path, f"{call}({a})", rows=[]).split()
                            self.assertEqual(set(map(int, listed)), reached)

    def check_two_layers(self, path, successors):
        """The command must agree, so a file that is kept here is a golden one too."""
        reader, dice = Reader(path), random.Random(3)
        heads = sorted(set().union(*successors))
        pairs = [(a, b) for a in dice.choices(range(len(successors)), k=40)
                 for b in dice.sample(heads, 20) + dice.choices(sorted(successors[a]), k=10)]
        answers = reach("query", path, "--pairs", "-", rows=pairs).split()
        for (a, b), answer in zip(pairs, answers, strict=True):
            self.check(reader, str(a), str(b), b in successors[a])
            self.assertEqual(answer == "yes", b in successors[a])
        return reader.parameters

    def parameters_of(self, successors, *options):
        with tempfile.TemporaryDirectory() as folder:
            build_two_layers(folder + "/g", successors, *options)
            return self.check_two_layers(folder + "/g", successors)

    def test_it_answers_over_hidden_nodes(self):
        self.assertGreater(self.parameters_of(versions(), "--hubs", "9")[HIDDEN_NODES], 0)
        kept = self.check_two_layers(FOLDER / "hidden_nodes.reach", versions())
        self.assertGreater(kept[HIDDEN_NODES], 0)
        self.assertIn("residual.words", Frame(FOLDER / "hidden_nodes.reach").sections)

    def test_it_answers_from_long_lists_along_the_edges(self):
        self.assertEqual(self.parameters_of(halves(), "--landmarks", "0")[LABELLING], 1)
        self.assertEqual(self.check_two_layers(FOLDER / "long_lists.reach", halves())[LABELLING], 1)

    def test_it_answers_from_entries_of_32_bits(self):
        count = 70_000
        successors = [{count + a * step % count for step in (1, 3, 11)} for a in range(count)]
        self.assertNotEqual(self.parameters_of(successors)[LABELLING], 0)
        self.assertGreater(self.parameters_of(successors, "--hubs", "all")[HUBS], 2**16)


if __name__ == "__main__":
    unittest.main()
