"""reach beside networkx, igraph and a recursive query in SQLite, from Python, loading included."""
import sqlite3
import warnings
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from ..bench import Bench
from ..graphs import KINDS, integer_edges, text_graphs
from ..processes import Failure, in_new_process, memory_bytes
from ..report import MIB, Row, Rows, one_table
from ..timing import timed

PAIRS = 50  # Of each kind. The slowest rival takes half a second for a pair.
Ask = Callable[[int, int], Any]

# UNION visits a vertex once, and LIMIT ends the search at the target.
RECURSIVE_QUERY = """
    WITH RECURSIVE reached(vertex) AS (
        VALUES (?) UNION SELECT target FROM edges JOIN reached ON source = vertex)
    SELECT 1 FROM reached WHERE vertex = ? LIMIT 1"""


def load(library: Any, path: Path) -> Ask:
    """Loads the edges, or opens the library's own file."""
    if library.__name__ == "networkx":
        graph = library.read_edgelist(path, nodetype=int, create_using=library.DiGraph)
        return lambda source, target: library.has_path(graph, source, target)
    if library.__name__ == "igraph":
        graph = library.Graph.Read_Edgelist(str(path))
        # This call stops at the target, so it beats `distances`. It warns of each missing path.
        warnings.simplefilter("ignore", RuntimeWarning)
        return lambda source, target: graph.get_shortest_paths(source, target)[0]
    if library.__name__ == "sqlite3":
        database = library.connect(path)
        database.execute("PRAGMA mmap_size = 2000000000")
        return lambda *pair: database.execute(RECURSIVE_QUERY, pair).fetchone()
    ask: Ask = library.open(path).reaches
    return ask


def load_and_ask(name: str, path: Path, kinds: list[list[list[int]]]) -> Row:
    import_module("numpy")  # Otherwise igraph imports NumPy while it loads the graph.
    library = import_module(name)
    before = memory_bytes("VmRSS")
    loading = timed(lambda: load(library, path))
    row = {"Load, µs": 1e6 * loading.processor}
    for kind, pairs in zip(KINDS, kinds):
        asking = timed(lambda: [bool(loading.value(source, target)) for source, target, _ in pairs])
        if asking.value != [kind == "positive"] * len(pairs):
            raise Failure(f"{name} has a wrong answer")
        row[f"{kind.title()}, µs"] = 1e6 * asking.processor / max(1, len(pairs))
    return row | {"Memory gained, MiB": (memory_bytes("VmRSS") - before) / MIB}


def make_database(edges: Path, path: Path) -> None:
    path.unlink(missing_ok=True)
    with sqlite3.connect(path) as database, edges.open() as lines:
        database.execute("CREATE TABLE edges (source INTEGER, target INTEGER, "
                         "PRIMARY KEY (source, target)) WITHOUT ROWID")
        database.executemany("INSERT OR IGNORE INTO edges VALUES (?, ?)", map(str.split, lines))


def measure(bench: Bench) -> Rows:
    for graph, text in text_graphs(bench, *bench.graphs):
        edges = integer_edges(bench, text)
        drawn = bench.drawn_pairs("uniform", edges, 10 * bench.pairs).read_text().splitlines()
        kinds = [[list(map(int, line.split())) for line in drawn if line[-1] == answer][:PAIRS]
                 for answer in "10"]
        files = {"reach": bench.scratch / "index", "sqlite3": bench.scratch / "database"}
        seconds = {"reach": bench.ours.build(edges, files["reach"]).processor,
                   "sqlite3": timed(lambda: make_database(edges, files["sqlite3"])).processor}
        for name in ("reach", "networkx", "igraph", "sqlite3"):
            row = in_new_process(load_and_ask, name, files.get(name, edges), kinds)
            if name in files:
                row |= {"Prepare once, s": seconds[name],
                        "File, MiB": files[name].stat().st_size / MIB}
            yield f"{graph}, {name}", row


describe = one_table("Beside networkx, igraph and SQLite", "Processor time. Each library runs in a "
                     "new process, and is asked one pair at a time just after loading.")
