"""The specification is enough to read the names and the edges. REACH is the path of the command."""
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

import independent_graph as graph
from independent_reader import Frame

FOLDER = Path(__file__).parent


def packed_edges():
    """A generated graph whose index has a record in every section of text names and of edges."""
    dice = random.Random(1)

    def below(bound):
        return int(dice.random() * bound)  # Only random() is the same in every Python.

    words = "std:: vector< allocator ::operator basic_string / Index _impl> (int)".split()
    names = [f"GO:{7 * i:07}" if i % 2 else f"<term/{i}>" for i in range(900)]
    names += sorted({"".join(words[below(9)] for _ in range(9)) for _ in range(300)})
    edges = {(name, names[below(i + 1)]) for i, name in enumerate(names)}
    edges |= {(names[i], names[i + 1]) for i in (0, 1, 2, 50, 70)} | {(names[51], names[50])}
    shared = [names[below(600)] for _ in range(30)]
    for i, name in enumerate(names[1000:1100]):
        if i % 4 == 0:
            shared[below(30)] = names[below(600)]
        edges |= {(name, other) for other in shared}
    return sorted(edges)


def build(edges, path):
    text = "".join(f"{tail}\t{head}\n" for tail, head in edges)
    subprocess.run([os.environ["REACH"], "build", "-", "-o", path, "--method", "grail", "--d", "1"],
                   input=text.encode(), capture_output=True, check=True)


def reached_from(start, successors):
    seen, stack = set(), [start]
    while stack:
        found = set(successors[stack.pop()]) - seen
        seen |= found
        stack += found
    return seen


class IndependentGraph(unittest.TestCase):
    def check(self, frame, name_of, edges):
        vertices = range(frame.vertices)
        names = [name_of(frame, vertex) for vertex in vertices]
        onward = [graph.neighbours(frame, "graph.successors", vertex) for vertex in vertices]
        self.assertEqual(sorted((names[a], names[b]) for a in vertices for b in onward[a]), edges)
        self.assertEqual(sorted((names[a], names[b]) for b in vertices
                                for a in graph.neighbours(frame, "graph.predecessors", b)), edges)
        reached = [reached_from(vertex, onward) for vertex in vertices]
        cyclic = {tuple(sorted(b for b in reached[a] if a in reached[b])) for a in vertices} - {()}
        found = graph.cyclic_components(frame)
        self.assertEqual(sorted(map(tuple, found)), sorted(cyclic))
        self.assertEqual(found, sorted(found, key=len, reverse=True))

    def test_it_reads_patterns_phrases_and_shared_runs(self):
        with tempfile.TemporaryDirectory() as folder:
            build(packed_edges(), folder + "/g")
            for frame in Frame(folder + "/g"), Frame(FOLDER / "packed.reach"):
                self.assertTrue(all(data for data, _ in frame.sections.values()))
                edges, stored_edges, hidden_nodes = graph.counts(frame)
                self.assertTrue(hidden_nodes > 0 and stored_edges < edges == len(packed_edges()))
                self.check(frame, lambda *at: graph.text_name(*at).decode(), packed_edges())

    def test_it_reads_sparse_ids_of_any_width(self):
        for shift in 8, 50, 57:
            edges = sorted((5 + (a << shift), 5 + (a * a % 99 << shift)) for a in range(99))
            with self.subTest(shift), tempfile.TemporaryDirectory() as folder:
                build(edges, folder + "/g")
                self.check(Frame(folder + "/g"), graph.sorted_id, edges)

    def test_it_reads_the_golden_files(self):
        lines = (FOLDER.parent / "golden/edges.txt").read_text().splitlines()
        edges = sorted({tuple(map(int, line.split())) for line in lines})
        paths = list((FOLDER.parent / "golden").rglob("dense.grail.reach"))
        self.assertTrue(paths)
        for path in paths:
            self.check(Frame(path), lambda frame, vertex: frame.lowest + vertex, edges)


if __name__ == "__main__":
    unittest.main()
