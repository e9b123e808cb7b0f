"""Counts, merge bases and the closure, beside igraph, git and SQLite. Times are processor time."""
import os
import random
import resource
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, median
from typing import Any

from ..bench import Bench, note
from ..graphs import find_graph, note_missing, unpacked
from ..processes import Command, Failure, parse_figures, run
from ..report import MIB, Report, Results, number, table
from ..timing import ROUNDS

Rows = Iterator[tuple[str, dict[str, Any]]]

IGRAPH_COUNTS = Path(__file__).resolve().parents[2] / "explore" / "igraph_counts.py"
MERGE_BASE_PAIRS = 200
CLOSURE = """WITH RECURSIVE closure(source, target) AS (
  SELECT source, target FROM edges {union}
  SELECT closure.source, edges.target FROM closure JOIN edges ON edges.source = closure.target)
SELECT * FROM closure"""


def timed(command: Command, **options: Any) -> tuple[float, str]:
    """The processor time of a command, from its start to its exit, and what it printed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = run(command, **options).output
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def indexed(bench: Bench, *names: str) -> Iterator[tuple[str, Path, Path]]:
    """The name, the plain edges and the index of each of these graphs that there is."""
    for name in names:
        graph = find_graph(bench, name)
        if not graph:
            note_missing(name)
            continue
        edges = bench.scratch / f"{name}.tsv"
        run(unpacked(graph.text), output=edges)
        yield name, edges, bench.default_build(edges).index


def measure_counts(bench: Bench) -> Rows:
    for name, edges, index in indexed(bench, "git-commits", "go-relations"):
        counts = bench.scratch / "counts.tsv"
        command = bench.ours.reach("export", index, "counts", "--no-header")
        ours = median(timed(command, output=counts)[0] for _ in range(ROUNDS))
        igraph = parse_figures(run([IGRAPH_COUNTS, edges, counts, str(10 * bench.seconds)]).output)
        if igraph["wrong"]:
            raise Failure(f"igraph has other counts for {name}")
        share = igraph["vertices"] / igraph["of"]
        yield f"Counts of {name}", {
            "rival": "igraph" if share == 1 else f"igraph, from {share:.0%} of the vertices",
            "rival_s": igraph["seconds"] / share, "reach_s": ours}


def measure_merge_bases(bench: Bench, repository: Path) -> Rows:
    clone = bench.scratch / "clone.git"
    run(["git", "clone", "--bare", "--shared", "--single-branch", "--no-tags", repository, clone])
    git: Command = ["git", "--git-dir", clone]
    run([*git, "commit-graph", "write", "--reachable"])
    history = list(map(str.split, run([*git, "rev-list", "--parents", "HEAD"]).output.splitlines()))
    edges = bench.scratch / "history.tsv"
    edges.write_text("".join(f"{commit}\t{parent}\n" for commit, *parents in history
                             for parent in parents))
    index = bench.default_build(edges).index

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
            ours.append(timed(
                bench.ours.reach("descendants", index, *pair, "--common", "--nearest")))
            theirs.append(timed([*git, "merge-base", "--all", *pair], statuses=(0, 1)))
            if sorted(ours[-1][1].split()) != sorted(theirs[-1][1].split()):
                raise Failure(f"git has other merge bases for {' '.join(pair)}")
        if some:
            yield f"Merge bases of {kind} commits", {
                "rival": "git", "rival_s": mean(seconds for seconds, _ in theirs),
                "reach_s": mean(seconds for seconds, _ in ours)}


def sum_of_lines(path: Path) -> int:
    """The same for the same lines in any order."""
    with path.open("rb") as lines:
        return sum(map(hash, lines))


def measure_closure(bench: Bench) -> Rows:
    for name, edges, index in indexed(bench, "ncbi-taxonomy"):
        rows, peak = bench.scratch / "closure.tsv", bench.scratch / "peak"
        command = bench.ours.reach("export", index, "closure", "--no-header")
        run(["time", "-f", "%M", "-o", peak, *command], output=Path(os.devnull))
        ours = {"reach_s": timed(command, output=rows)[0],
                "peak_bytes": int(peak.read_text()) * 1024}
        expected = sum_of_lines(rows)

        sqlite: Command = ["sqlite3", "-tabs", bench.scratch / "edges.db"]
        run([*sqlite, "CREATE TABLE edges(source TEXT, target TEXT, PRIMARY KEY(source, target)) "
             "WITHOUT ROWID", f".import '{edges}' edges"])
        # UNION ALL spares the search for repeats, and is right only for a tree.
        for union in ("UNION", "UNION ALL"):
            seconds, _ = timed([*sqlite, "PRAGMA cache_size = -1000000",
                                CLOSURE.format(union=union)], output=rows)
            if sum_of_lines(rows) != expected:
                raise Failure(f"SQLite's {union} has another closure for {name}")
            yield f"Closure of {name}, {union}", {"rival": "SQLite", "rival_s": seconds, **ours}


def measure(bench: Bench) -> Rows:
    yield from measure_counts(bench)
    if bench.repository:
        yield from measure_merge_bases(bench, bench.repository)
    else:
        note("merge bases: skipped; pass --repository with a git repository")
    yield from measure_closure(bench)


def describe(results: Results, report: Report) -> None:
    report.section(
        "Counts, merge bases and the closure",
        "Processor time. reach's is that of the whole command. The ratio is the rival's over it.",
        table(["Question", "Rival", "Rival, ms", "reach, ms", "Ratio", "reach's peak, MiB"],
              ([question, row["rival"], number(row["rival_s"], 1e-3), number(row["reach_s"], 1e-3),
                number(row["rival_s"] / row["reach_s"]), number(row.get("peak_bytes"), MIB)]
               for question, row in results.items()), labels=2))
