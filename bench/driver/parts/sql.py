"""SQL functions, beside a recursive query and a closure table. Times are processor time."""
import collections
import contextlib
import itertools
import random
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from ..bench import Bench, note
from ..databases import DATABASES, Database, DuckDB, Missing
from ..graphs import text_graphs
from ..processes import Failure, pipeline, run
from ..report import MIB, Rows, one_table, ratio
from ..timing import repeat

ROWS_A_PAIR = 10  # For each of --pairs, which gives a million rows by default.
SAMPLE = 50  # A recursion for each row runs on one row in so many, and its time is scaled.

REACH = "SELECT count(*) FROM {rows} WHERE reaches('{index}', source, {target})"
# An index keeps its recent sets, so each round gets another text: blanks take the place of the @.
TERM_BY_SET = {
    "reach_in, ms": "SELECT count(*) FROM pairs WHERE reach_in('{index}', source, {expression})",
    "reach_select, ms": """SELECT count(*) FROM pairs
      WHERE source IN (SELECT vertex FROM reach_select('{index}', {expression}))"""}
PAIRS_BY_CLOSURE = "SELECT count(*) FROM pairs JOIN closure USING (source, target)"
PAIRS_ONE_BY_ONE = """SELECT count(*) FROM sample p WHERE EXISTS (
  WITH RECURSIVE up(vertex) AS (
    SELECT p.source UNION SELECT e.target FROM up JOIN edges e ON e.source = up.vertex)
  SELECT 1 FROM up WHERE vertex = p.target)"""
PAIRS_AT_ONCE = """WITH RECURSIVE up(source, target) AS (
    SELECT DISTINCT source, source FROM pairs
    UNION SELECT up.source, e.target FROM up JOIN edges e ON e.source = up.target)
  SELECT count(*) FROM pairs JOIN up USING (source, target)"""
TERM_BY_CLOSURE = """SELECT count(*) FROM pairs
  WHERE source IN (SELECT source FROM closure WHERE target = {term})"""
TERM_BY_RECURSION = """WITH RECURSIVE down(vertex) AS (
    SELECT source FROM children WHERE target = {term}
    UNION SELECT c.source FROM down JOIN children c ON c.target = down.vertex)
  SELECT count(*) FROM pairs WHERE source = {term} OR source IN (SELECT vertex FROM down)"""


@dataclass
class Case:
    """A graph's tables, as files in one folder."""
    folder: Path
    term: str  # As an SQL literal.
    closure_is_small: bool
    index_bytes: int


KEYS = {"edges": "source, target", "children": "target, source", "closure": "target, source",
        "pairs": None, "sample": None}


def prepare(bench: Bench, text: Path) -> Case:
    def sort(*keys: str) -> list[str]:
        return ["env", "LC_ALL=C", "sort", "-u", "-S1G", "-t\t", *keys]

    folder = bench.scratch
    edges, by_target = folder / "edges", sort("-k2,2", "-k1,1")
    run(pipeline(["cut", "-f1,2", text], sort("-k1,1", "-k2,2")), output=edges)
    run([*by_target, edges], output=folder / "children")
    parents = collections.defaultdict(list)
    for line in edges.read_text().splitlines():
        child, parent = line.split("\t")
        parents[child].append(parent)
    vertices = sorted({*parents, *(parent for some in parents.values() for parent in some)})

    # Every vertex reaches itself, so the closure table says that too.
    index = bench.index_of(edges)
    loops = bench.written("loops", (f"{vertex}\t{vertex}" for vertex in vertices))
    run(pipeline(bench.ours.reach("export", index, "closure", "--no-header"),
                 [*by_target, "-", loops]), output=folder / "closure")

    # Every other target is the end of a random walk, so that about half of the pairs have a path.
    chance = random.Random(1)
    pairs = []
    for row, source in enumerate(chance.choices(vertices, k=ROWS_A_PAIR * bench.pairs)):
        target = source if row % 2 else chance.choice(vertices)
        for _ in range(row % 2 * chance.randint(1, 8)):
            target = chance.choice(parents.get(target, [target]))
        pairs.append(f"{source}\t{target}")
    chance.shuffle(pairs)
    bench.written("pairs", pairs)
    bench.written("sample", pairs[::SAMPLE])

    # The constant term is the vertex that is reached by closest to a tenth of all vertices.
    counts = run(bench.ours.reach("export", index, "counts")).output.splitlines()
    column = counts[0].split("\t").index("ancestors")
    under = {row[0]: int(row[column]) for row in (line.split("\t") for line in counts[1:])}
    term = min(under, key=lambda vertex: abs(under[vertex] - len(vertices) / 10))
    return Case(folder, "'{}'".format(term.replace("'", "''")),
                sum(under.values()) < 2 * len(pairs), index.stat().st_size)


def measure_database(database: Database, case: Case) -> Rows:
    blanks = (" " * count for count in itertools.count())

    def seconds(statement: str, expected: str) -> float:
        rounds = repeat(2, lambda: database.run(statement.replace("@)", next(blanks) + ")")))
        if (counts := {each.value for each in rounds}) != {expected}:
            raise Failure(f"reach counts {expected} rows, and this {counts}: {statement}")
        return median(each.processor for each in rounds)

    sizes = {name: database.load(name, case.folder / name, key) for name, key in KEYS.items()}
    database.run(f"SELECT reach_build('{database.index}', source, target) FROM edges")
    for rows, target in (("one term", case.term), ("pairs", "target")):
        query = REACH.format(rows="pairs", index=database.index, target=target)
        count = database.run(query).value
        times = {"reaches, ms": seconds(query, count)}
        each_row = at_once = None
        if rows == "one term":
            expression = f"'to(' || reach_quote({case.term}) || '@)'"
            for title, by_set in TERM_BY_SET.items():
                times[title] = seconds(by_set.format(index=database.index, expression=expression),
                                       count)
            closure = seconds(TERM_BY_CLOSURE.format(term=case.term), count)
            at_once = seconds(TERM_BY_RECURSION.format(term=case.term), count)
        else:
            closure = seconds(PAIRS_BY_CLOSURE, count)
            # DuckDB turns a recursion for each row into one recursion. In the other databases, one
            # recursion is feasible only if the closure is small.
            if isinstance(database, DuckDB) or case.closure_is_small:
                at_once = seconds(PAIRS_AT_ONCE, count)
            if not isinstance(database, DuckDB):
                sample = REACH.format(rows="sample", index=database.index, target=target)
                each_row = SAMPLE * seconds(PAIRS_ONE_BY_ONE, database.run(sample).value)
        ours = min(times.values())
        yield rows, {"Version": database.version,
                     **{title: 1e3 * time for title, time in times.items()},
                     "Recursion for each row": ratio(each_row, ours),
                     "One recursion": ratio(at_once, ours), "Closure table": ratio(closure, ours),
                     "Index, MiB": case.index_bytes / MIB,
                     "Closure table, MiB": sizes["closure"] / MIB}


def measure(bench: Bench) -> Rows:
    chosen = (name for name in ("go-relations", "ncbi-taxonomy") if name in bench.graphs)
    for name, text in text_graphs(bench, *chosen):
        case = prepare(bench, text)
        for system, connect in DATABASES.items():
            with contextlib.ExitStack() as stack:
                folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=bench.scratch)))
                try:
                    database = connect(stack, bench.ours.folder, folder)
                except Missing as missing:
                    note(f"{system}: skipped; it needs {missing}")
                    continue
                for rows, row in measure_database(database, case):
                    yield f"{system}, {name}, {rows}", row


describe = one_table("SQL", "Processor time on one thread. A rival's time is a multiple of "
                     "reach's best, so reach loses where the figure is below 1.")
