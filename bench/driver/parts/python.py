"""Calls of the Python package, each beside a rival that does the same job."""
import importlib.util
import random
import re
from collections.abc import Callable
from functools import partial, reduce
from itertools import chain
from pathlib import Path
from statistics import median
from typing import Any

from ..bench import Bench, note
from ..graphs import integer_edges, text_graphs
from ..peers import Program, query_ns
from ..processes import Failure, in_new_process, memory_bytes
from ..report import MIB, Row, Rows, one_table, versus
from ..timing import repeat, timed

NAMES_A_PAIR = 100  # For each of --pairs, which gives ten million names by default.


def contest(bench: Bench, rival: str, theirs: Callable[[], Any], ours: Callable[[], Any]) -> Row:
    """Times two calls in alternating rounds. Both calls must return equal values."""
    import numpy as np

    rounds = repeat(5 * bench.seconds, lambda: (timed(theirs), timed(ours)))
    if not all(np.array_equal(a.value, b.value) for a, b in rounds):
        raise Failure(f"{rival} and reach give different answers")
    return versus(rival, *(median(each.processor for each in side) for side in zip(*rounds)))


def integer_rows(bench: Bench, text: Path) -> Rows:
    import numpy as np
    import reach

    edges = integer_edges(bench, text)
    index = reach.open(bench.index_of(edges))
    pairs = bench.drawn_pairs("uniform", edges, 10 * bench.pairs)
    sources, targets, truth = np.loadtxt(pairs, np.int64).T.copy()
    batch = Program("batch", bench.ours.instrument("peer", "batch", index.file))
    theirs = query_ns(bench, [batch], {"uniform": pairs})["batch", "uniform"] * len(truth) / 1e9
    rounds = repeat(bench.seconds, lambda: timed(partial(index.reaches, sources, targets)))
    if not np.array_equal(rounds[0].value, truth):
        raise Failure("the answers for NumPy's arrays are wrong")
    yield "pairs in NumPy arrays", versus("C++", theirs, median(each.processor for each in rounds))

    if not importlib.util.find_spec("igraph"):
        note("paths and descendants: skipped; this Python lacks igraph")
        return
    import igraph
    graph, chance = igraph.Graph.Read_Edgelist(str(edges)).simplify(), random.Random(1)
    starts = chance.choices(graph.vs(_outdegree_gt=0).indices, k=200)
    ends = [chance.choice(graph.subcomponent(start, "out")[1:]) for start in starts]
    yield "200 shortest paths", contest(
        bench, "igraph", lambda: [len(graph.get_shortest_paths(*p)[0]) for p in zip(starts, ends)],
        lambda: [len(index.path(*pair) or ()) for pair in zip(starts, ends)])
    yield "200 listings of descendants", contest(
        bench, "igraph", lambda: [len(graph.subcomponent(start, "out")) - 1 for start in starts],
        lambda: [len(index.descendants(start)) for start in starts])


def taxonomy_rows(bench: Bench, text: Path) -> Rows:
    """Two jobs on a tree of (child, parent) rows whose names end in numbers, which are the ids."""
    import numpy as np
    import reach

    edges = re.findall(rb"(\d+)\t\D*(\d+)", text.read_bytes())
    children, parents = np.array(edges).astype(np.int64).T.copy()
    index = reach.build((children, parents), bench.scratch / "tree.reach")
    ids = np.arange(max(children.max(), parents.max()) + 1)
    parent, depth, above = ids.copy(), np.zeros_like(ids), ids
    parent[children] = parents  # The root is its own parent.
    while (climbs := parent[above] != above).any():
        depth, above = depth + climbs, parent[above]

    def meet(one: Any, other: Any) -> Any:
        met, rows = one.copy(), np.arange(len(one))
        while len(rows):
            met[rows] = one
            rows, one, other = (each[one != other] for each in (rows, one, other))
            deeper = depth[one] - depth[other]
            one, other = (np.where(deeper >= 0, parent[one], one),
                          np.where(deeper <= 0, parent[other], other))
        return met

    groups = np.random.default_rng(1).choice(children, (10 * bench.pairs, 3))
    column, numbers = groups.ravel(), np.arange(groups.size) // 3
    yield "the lowest common ancestor of each three taxa", contest(
        bench, "NumPy", lambda: reduce(meet, groups.T),
        lambda: index.common(column, groups=numbers, threads=1)["vertex"])

    # The rows have no ranks, so the parents of the leaves stand for the genera.
    is_genus = np.isin(ids, parents[~np.isin(children, parents)])
    genera = index.select("$genera", genera=ids[is_genus])

    def genus_by_climbing() -> Any:
        found, rows = children.copy(), np.arange(len(children))
        while len(rows := rows[~is_genus[found[rows]] & (depth[found[rows]] > 0)]):
            found[rows] = parent[found[rows]]
        return found[is_genus[found]]

    yield "the genus of every taxon", contest(
        bench, "NumPy", genus_by_climbing,
        lambda: index.nearest(children, genera, threads=1)["vertex"])


def peak_for_long_name(path: str, name: str) -> int:
    """The peak of a process that asks about 200,000 rows, of which one has 1,000 letters."""
    import polars
    import reach

    column = polars.Series([name] * 199_999 + ["x" * 1000])
    reach.open(path).reaches(column, name, strict=False)
    return memory_bytes("VmHWM")


def polars_row(bench: Bench, text: Path) -> Row:
    import duckdb
    import polars
    import reach.duckdb

    index, count = reach.open(bench.index_of(text)), NAMES_A_PAIR * bench.pairs
    names = polars.read_csv(text, separator="\t", has_header=False, infer_schema=False,
                            quote_char=None).to_series().unique(maintain_order=True)
    column, target = names.sample(count, with_replacement=True, seed=1).rename("name"), names[0]
    with duckdb.connect(config={"allow_unsigned_extensions": True, "threads": 1}) as database:
        reach.duckdb.load(database)
        database.execute("SET enable_progress_bar = false")
        database.from_arrow(column.to_frame().to_arrow()).create("names")
        query = "SELECT count(*) FROM names WHERE reaches(?, name, ?)"
        row = contest(bench, "DuckDB", lambda: database.execute(
            query, [index.file, target]).fetchone()[0], lambda: index.reaches(column, target).sum())
    peak = in_new_process(peak_for_long_name, index.file, target)
    return row | {"Names": count, "Peak with a long name, MiB": peak / MIB}


def measure(bench: Bench) -> Rows:
    for name, text in text_graphs(bench, *bench.graphs):
        taxonomy = taxonomy_rows(bench, text) if "taxonomy" in name else []
        for job, row in chain(integer_rows(bench, text), taxonomy):
            yield f"{name}, {job}", row
        if importlib.util.find_spec("polars") and importlib.util.find_spec("duckdb"):
            yield f"{name}, names in a polars column", polars_row(bench, text)
        else:
            note("names in a column: skipped; this Python lacks polars or duckdb")


describe = one_table("Calls from Python", "Processor time. The ratio is the rival's over reach's.")
