"""Counts, merge bases and the closure, beside igraph, git and SQLite. Times are processor time."""
import random
from pathlib import Path
from statistics import mean, median

from ..bench import Bench, note
from ..graphs import text_graphs
from ..processes import Command, Failure, run
from ..report import MIB, Rows, one_table, versus
from ..timing import repeat, timed

COUNTS_AT_ONCE = 2000
MERGE_BASE_PAIRS = 200
CLOSURE = """WITH RECURSIVE closure(source, target) AS (
  SELECT source, target FROM edges {union}
  SELECT closure.source, edges.target FROM closure JOIN edges ON edges.source = closure.target)
SELECT * FROM closure"""


def measure_counts(bench: Bench) -> Rows:
    import igraph

    for name, edges in text_graphs(bench, "git-commits", "go-relations"):
        counts = bench.scratch / "counts.tsv"
        command = bench.ours.reach("export", bench.index_of(edges), "counts", "--no-header")
        ours = median(repeat(bench.seconds, lambda: run(command, output=counts).processor))
        rows = list(map(str.split, counts.read_text().splitlines()))
        random.Random(1).shuffle(rows)
        with edges.open() as lines:
            graph = igraph.Graph.TupleList((line.split()[:2] for line in lines), directed=True)
        graph.simplify()
        numbers = {vertex: number for number, vertex in enumerate(graph.vs["name"])}

        # igraph searches from each vertex. If that takes too long, its time is scaled up.
        spent, done = 0.0, 0
        while done < len(rows) and spent < 10 * bench.seconds:
            some = rows[done:done + COUNTS_AT_ONCE]
            vertices = [numbers[row[0]] for row in some]
            sizes = timed(lambda: [graph.neighborhood_size(vertices, len(rows), mode, mindist=1)
                                   for mode in ("out", "in")])
            if len(rows) != len(numbers) or sizes.value != [[int(row[column]) for row in some]
                                                            for column in (1, 2)]:
                raise Failure(f"igraph has other counts for {name}")
            spent, done = spent + sizes.processor, done + len(some)
        share = done / len(rows)
        rival = "igraph" if share == 1 else f"igraph, from {share:.0%} of the vertices"
        yield f"Counts of {name}", versus(rival, spent / share, ours)


def measure_merge_bases(bench: Bench, repository: Path) -> Rows:
    clone = bench.scratch / "clone.git"
    run(["git", "clone", "--bare", "--shared", "--single-branch", "--no-tags", repository, clone])
    git: Command = ["git", "--git-dir", clone]
    run([*git, "commit-graph", "write", "--reachable"])
    history = list(map(str.split, run([*git, "rev-list", "--parents", "HEAD"]).output.splitlines()))
    edges = bench.scratch / "history.tsv"
    edges.write_text("".join(f"{commit}\t{parent}\n" for commit, *parents in history
                             for parent in parents))
    index = bench.index_of(edges)

    # In most random pairs one commit is an ancestor of the other, which is the easy case for reach.
    count = min(MERGE_BASE_PAIRS, bench.pairs)
    chance = random.Random(1)
    pairs = [[line[0] for line in chance.sample(history, 2)] for _ in range(200 * count)]
    asked = bench.scratch / "pairs.tsv"
    asked.write_text("".join(f"{a}\t{b}\n{b}\t{a}\n" for a, b in pairs))
    answers = run(bench.ours.reach("query", index, "--pairs", asked)).output.split()
    diverged = [pair for i, pair in enumerate(pairs) if "yes" not in answers[2 * i:2 * i + 2]]

    for kind, some in (("random", pairs[:count]), ("diverged", diverged[:count])):
        ours, theirs = [], []
        for pair in some:
            ours.append(run(bench.ours.reach("descendants", index, *pair, "--common", "--nearest")))
            theirs.append(run([*git, "merge-base", "--all", *pair], statuses=(0, 1)))
            if sorted(ours[-1].output.split()) != sorted(theirs[-1].output.split()):
                raise Failure(f"git has other merge bases for {' '.join(pair)}")
        if some:
            yield f"Merge bases of {kind} commits", versus(
                "git", *(mean(each.processor for each in side) for side in (theirs, ours)))


def sum_of_lines(path: Path) -> int:
    """A checksum that does not depend on the order of the lines."""
    with path.open("rb") as lines:
        return sum(map(hash, lines))


def measure_closure(bench: Bench) -> Rows:
    for name, edges in text_graphs(bench, "ncbi-taxonomy"):
        rows = bench.scratch / "closure.tsv"
        ours = run(bench.ours.reach("export", bench.index_of(edges), "closure", "--no-header"),
                   output=rows, peak=True)
        expected = sum_of_lines(rows)

        sqlite: Command = ["sqlite3", "-tabs", bench.scratch / "edges.db"]
        run([*sqlite, "CREATE TABLE edges(source TEXT, target TEXT, PRIMARY KEY(source, target)) "
             "WITHOUT ROWID", f".import '{edges}' edges"])
        # UNION ALL spares the search for repeats, and is right only for a tree.
        for union in ("UNION", "UNION ALL"):
            theirs = run([*sqlite, "PRAGMA cache_size = -1000000", CLOSURE.format(union=union)],
                         output=rows)
            if sum_of_lines(rows) != expected:
                raise Failure(f"SQLite's {union} has another closure for {name}")
            row = versus("SQLite", theirs.processor, ours.processor)
            yield f"Closure of {name}, {union}", row | {"reach's peak, MiB": ours.peak_bytes / MIB}


def measure(bench: Bench) -> Rows:
    yield from measure_counts(bench)
    if bench.repository:
        yield from measure_merge_bases(bench, bench.repository)
    else:
        note("merge bases: skipped; pass --repository with a git repository")
    yield from measure_closure(bench)


describe = one_table("Counts, merge bases and the closure", "Processor time, including reach's "
                     "start-up. The ratio is the rival's time over reach's.")
