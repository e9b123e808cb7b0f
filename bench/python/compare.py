"""Compares reach with networkx, igraph and a recursive query in SQLite, load time included.

    PYTHONPATH=build/python /usr/bin/python3 bench/python/compare.py EDGES

EDGES has two integers on a line and # before comments, and may be gzipped. Each tool runs in a
process of its own, and all must give the same answers.
"""

import argparse
import multiprocessing
import re
import sqlite3
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import igraph
import networkx
import numpy as np
import pandas

import reach

Ask = Callable[[int, int], bool]
Pairs = list[list[int]]

# UNION visits a vertex once, and LIMIT ends the search at the target.
RECURSIVE_QUERY = """
    WITH RECURSIVE reached(vertex) AS (
        VALUES (?) UNION SELECT target FROM edges JOIN reached ON source = vertex)
    SELECT 1 FROM reached WHERE vertex = ? LIMIT 1"""


def read(edges: Path) -> Any:
    return pandas.read_csv(edges, sep=r"\s+", comment="#", header=None).to_numpy()


def make_index(edges: Path, store: Path) -> None:
    reach.build(edges, store)


def open_index(_: Path, store: Path) -> Ask:
    return reach.open(store).reaches


def open_networkx(edges: Path, _: Path) -> Ask:
    graph = networkx.read_edgelist(edges, nodetype=int, create_using=networkx.DiGraph)
    return lambda source, target: bool(networkx.has_path(graph, source, target))


def open_igraph(edges: Path, _: Path) -> Ask:
    graph = igraph.Graph(edges=read(edges).tolist(), directed=True)
    # This ends at the target, and so beats `distances` and `subcomponent`. It warns of each no.
    warnings.simplefilter("ignore", RuntimeWarning)
    return lambda source, target: bool(graph.get_shortest_paths(source, target)[0])


def make_database(edges: Path, store: Path) -> None:
    with sqlite3.connect(store) as database:
        database.execute("CREATE TABLE edges (source INTEGER, target INTEGER, "
                         "PRIMARY KEY (source, target)) WITHOUT ROWID")
        database.executemany("INSERT OR IGNORE INTO edges VALUES (?, ?)", read(edges).tolist())


def open_database(_: Path, store: Path) -> Ask:
    database = sqlite3.connect(store)
    database.execute("PRAGMA mmap_size = 2000000000")
    return lambda *pair: database.execute(RECURSIVE_QUERY, pair).fetchone() is not None


@dataclass
class Tool:
    name: str
    make: Callable[[Path, Path], None] | None  # Once, for a tool that keeps a file.
    load: Callable[[Path, Path], Ask]  # In every process.


TOOLS = [
    Tool(f"reach {reach.__version__}", make_index, open_index),
    Tool(f"networkx {networkx.__version__}", None, open_networkx),
    Tool(f"igraph {igraph.__version__}", None, open_igraph),
    Tool(f"SQLite {sqlite3.sqlite_version}", make_database, open_database),
]


def timed(call: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    """Processor time, all threads together, which other work on the machine disturbs least."""
    start = time.process_time()
    result = call(*arguments)
    return time.process_time() - start, result


def resident_bytes() -> int:
    return 1024 * int(re.findall(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def run(tool: Tool, edges: Path, store: Path, kinds: list[Pairs]) -> tuple[list[float], int, Any]:
    """The seconds to load and for a pair of each kind, the memory gained, and the answers."""
    before = resident_bytes()
    loading, ask = timed(tool.load, edges, store)
    rounds = [timed(lambda: [ask(*pair) for pair in pairs]) for pairs in kinds]
    each = [seconds / len(answers) for seconds, answers in rounds]
    return [loading, *each], resident_bytes() - before, [set(answers) for _, answers in rounds]


def in_new_process(call: Callable[..., Any], *arguments: Any) -> Any:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(call, arguments)


def duration(seconds: float) -> str:
    scale, unit = next(step for step in [(1, "s"), (1e3, "ms"), (1e6, "µs"), (1e9, "ns")]
                       if seconds * step[0] >= 1 or step[1] == "ns")
    return f"{float(f'{seconds * scale:.2g}'):g} {unit}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("edges", type=Path)
    parser.add_argument("--pairs", type=int, default=200, help="with a path, and without")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        index = reach.build(arguments.edges, Path(folder, "sample"))
        drawn = np.random.default_rng(0).choice(np.unique(read(arguments.edges)), (10**6, 2))
        seconds, has_path = timed(index.reaches, drawn[:, 0], drawn[:, 1])
        kinds = [drawn[has_path == kind][:arguments.pairs].tolist() for kind in (True, False)]
        print(f"{len(index):,} vertices, {index.info.edges:,} edges; {has_path.mean():.1%} of "
              f"pairs have a path; reach's batch takes {duration(seconds / len(drawn))} a pair\n")

        print("| | Prepare once | File | Load in each process | Memory | Yes | No |")
        print("|---|---|---|---|---|---|---|")
        for tool in TOOLS:
            store = Path(folder, tool.name)
            once = ["", ""]
            if tool.make:
                seconds, _ = in_new_process(timed, tool.make, arguments.edges, store)
                once = [duration(seconds), f"{store.stat().st_size / 2**20:.0f} MiB"]
            times, memory, answers = in_new_process(run, tool, arguments.edges, store, kinds)
            if answers != [{True}, {False}]:
                sys.exit(f"{tool.name} disagrees with reach's batch")
            load, yes, no = map(duration, times)
            cells = [tool.name, *once, load, f"{memory / 2**20:.0f} MiB", yes, no]
            print("|", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
