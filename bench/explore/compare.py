#!/usr/bin/python3
"""Times shortest paths and descendants beside python-igraph, and checks that the two agree.

Neither side's loading is timed. reach is timed from vertex names, and igraph from its own numbers.
The two take turns, each round draws new questions, and times are processor time.
"""

import argparse
import gzip
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import igraph

Question = tuple[int, ...]


def read_edges(path: Path) -> Iterator[list[str]]:
    opener: Any = gzip.open if path.suffix == ".gz" else open
    with opener(path, "rt") as lines:
        for line in lines:
            words = line.split()
            if len(words) >= 2 and not line.startswith("#"):
                yield words[:2]


class Contest:
    """One graph, loaded by igraph and indexed by reach."""

    def __init__(self, edges: Path, build: Path, folder: Path) -> None:
        numbers: dict[str, int] = {}
        with open(folder / "numbered.txt", "w") as numbered:
            for tail, head in read_edges(edges):
                numbered.write(f"{numbers.setdefault(tail, len(numbers))} "
                               f"{numbers.setdefault(head, len(numbers))}\n")
        self.graph = igraph.Graph.Read_Edgelist(numbered.name).simplify()
        self.names = list(numbers)
        self.starts = [v for v, degree in enumerate(self.graph.outdegree()) if degree > 0]
        self.random = random.Random(1)
        index = folder / "graph.reach"
        subprocess.run([build / "reach", "build", edges, "-o", index], check=True)
        self.timer = subprocess.Popen([build / "explore_timer", index], text=True,
                                      stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def draw_start(self) -> Question:
        return (self.random.choice(self.starts),)

    def draw_pair(self) -> Question:
        """A vertex that has descendants, and any one of them."""
        start = self.random.choice(self.starts)
        return start, self.random.choice(
            [v for v in self.graph.subcomponent(start, mode="out") if v != start])

    def path_size(self, pair: Question) -> int:
        return len(self.graph.get_shortest_paths(pair[0], to=pair[1])[0])

    def descendant_count(self, start: Question) -> int:
        return len(self.graph.subcomponent(start[0], mode="out")) - 1

    def typical_reach(self) -> float:
        """Where it is small, a round needs many questions to outlast a switch of processes."""
        return statistics.mean(self.descendant_count(self.draw_start()) for _ in range(10))

    def ask_reach(self, command: str, questions: list[Question]) -> tuple[float, list[int]]:
        assert self.timer.stdin and self.timer.stdout
        print(command, *(self.names[v] for question in questions for v in question),
              file=self.timer.stdin, flush=True)
        seconds, *sizes = self.timer.stdout.readline().split()
        return float(seconds), [int(size) for size in sizes]

    def race(self, command: str, rounds: int, least_count: int) -> str:
        """The cells of one row: medians over the rounds."""
        draw = self.draw_pair if command == "path" else self.draw_start
        ask_igraph = self.path_size if command == "path" else self.descendant_count
        ours, theirs, all_sizes = [], [], []
        # Drawing a pair warms igraph's caches for it, so all are drawn first.
        count = max(least_count, min(2000, int(1e6 / self.typical_reach())))
        for questions in [[draw() for _ in range(count)] for _ in range(rounds)]:
            start = time.process_time()
            expected = [ask_igraph(question) for question in questions]
            theirs.append(time.process_time() - start)
            seconds, sizes = self.ask_reach(command, questions)
            if sizes != expected:
                raise SystemExit(f"{command}: reach and igraph disagree")
            ours.append(seconds)
            all_sizes += sizes
        ratio = statistics.median(a / b for a, b in zip(theirs, ours))
        igraph_us, reach_us = (1e6 * statistics.median(times) / count for times in (theirs, ours))
        return (f"`{command}` | {statistics.mean(all_sizes):,.1f} | {igraph_us:,.0f} | "
                f"{reach_us:,.1f} | {ratio:,.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", nargs="+", type=Path, help="edge lists: two names a line")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--questions", type=int, default=20, help="the least in a round")
    args = parser.parse_args()

    print("| Graph | Call | Vertices in an answer | igraph, µs | reach, µs | Ratio |")
    print("|---|---|--:|--:|--:|--:|")
    for edges in args.edges:
        with tempfile.TemporaryDirectory() as folder:
            contest = Contest(edges, args.build.resolve(), Path(folder))
            with contest.timer:
                for command in ("path", "descendants"):
                    row = contest.race(command, args.rounds, args.questions)
                    print(f"| {edges.name} | {row} |", flush=True)


if __name__ == "__main__":
    main()
