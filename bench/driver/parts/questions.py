"""Counts, sets and the closure, beside igraph, git and SQLite. Times are processor time."""
import random
from itertools import chain
from pathlib import Path
from statistics import mean, median

from ..bench import Bench, note
from ..graphs import text_graphs
from ..processes import Command, Failure, run
from ..report import MIB, Row, Rows, one_table, versus
from ..timing import repeat, timed

COUNTS_AT_ONCE = 2000
MERGE_BASE_PAIRS = 200
BRANCHES = 1000
SAPLING_SECONDS = 5.7e-6  # A merge base of mozilla's commits, as published for another machine.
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


def measure_git(bench: Bench, repository: Path) -> Rows:
    clone = bench.scratch / "clone.git"
    run(["git", "clone", "--bare", "--shared", "--single-branch", "--no-tags", repository, clone])
    git: Command = ["git", "--git-dir", clone]
    run([*git, "commit-graph", "write", "--reachable"])
    history = list(map(str.split, run([*git, "rev-list", "--parents", "HEAD"]).output.splitlines()))
    index = bench.index_of(bench.written("history.tsv", (
        f"{commit}\t{parent}" for commit, *parents in history for parent in parents)))

    # In most random pairs one commit is an ancestor of the other, which is the easy case for reach.
    count = min(MERGE_BASE_PAIRS, bench.pairs)
    chance = random.Random(1)
    pairs = [[line[0] for line in chance.sample(history, 2)] for _ in range(200 * count)]
    asked = bench.written("pairs.tsv", (f"{a}\t{b}\n{b}\t{a}" for a, b in pairs))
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

    def compare(question: Command, command: Command, statuses: tuple[int, ...] = (0,)) -> Row:
        """git prints counts, and reach their total. git before 2.41 has no ahead-behind."""
        theirs = repeat(bench.seconds, lambda: run([*git, *question], statuses=statuses))
        ours = repeat(bench.seconds, lambda: run(command))
        if not theirs[0].output:
            return {"Rival": "git is too old"}
        if sum(map(int, theirs[0].output.split())) != int(ours[0].output.split("=")[-1]):
            raise Failure(f"git has other counts for {question}")
        return versus("git", *(median(each.processor for each in side) for side in (theirs, ours)))

    head, tips = history[0][0], [line[0] for line in chance.choices(history, k=BRANCHES)]
    with bench.written("refs", (f"create refs/tips/{i} {tip}"
                                for i, tip in enumerate(tips))).open("rb") as refs:
        run([*git, "update-ref", "--stdin"], stdin=refs)
    names = bench.written("names", (name for tip in tips for name in (tip, head, head, tip)))
    yield f"Ahead and behind of {BRANCHES:,} branches", compare(
        ["for-each-ref", "--format=%(ahead-behind:HEAD)", "refs/tips"],
        bench.ours.instrument("rows", "count", index, names), (0, 128))

    for _, edges in text_graphs(bench, "git-objects"):
        run([*git, "repack", "-adb"])
        index = bench.index_of(edges)
        for back in len(history) // 100, len(history) // 2:
            old = history[back][0]
            yield f"Objects of the last {back:,} commits", compare(
                ["rev-list", "--count", "--objects", "--use-bitmap-index", head, f"^{old}"],
                bench.ours.reach("select", index, f"from({head}) - from({old})", "--count"))


def measure_sets(bench: Bench) -> Rows:
    for name, edges in text_graphs(bench, "mozilla-commits"):
        names = random.Random(1).choices(sorted(set(edges.read_text().split())), k=2 * bench.pairs)
        figures = bench.ours.measure("rows", "common", bench.index_of(edges),
                                     bench.written("names", names))
        yield f"1,000 merge bases of {name}, in the library", versus(
            "Sapling, published", 1e3 * SAPLING_SECONDS, figures["row_ns"] / 1e6)

    # A user is in three groups. A group has folders, and a folder has documents.
    users, chance = max(int(1e6 * bench.scale), 1000), random.Random(1)
    groups, folders = users // 100, users // 10
    index = bench.index_of(bench.written("grants.txt", chain(
        (f"user:{i // 3} group:{chance.randrange(groups)}" for i in range(3 * users)),
        (f"{owner} folder:{i}" for i in range(folders) for owner in (f"group:{i // 10}", "admin")),
        (f"folder:{i // 20} doc:{i}" for i in range(2 * users)))), "--no-header")
    for job, made, asked, limit in (
            ("The users who reach a document", "user", "to(doc:7) & $made", users * 9),
            ("A page of a user's documents", "doc", "from(user:7) & $made", 100),
            ("A page of all documents", "doc", "from(admin) & $made", 100)):
        figures = bench.ours.measure("select", index, f"prefix({made}:)", asked, limit)
        yield job, {"reach, ms": figures["select_ns"] / 1e6}


def measure_growth(bench: Bench) -> Rows:
    """A tenth of the vertices are tests, which lead through a hub to a chain of libraries."""
    times: dict[str, list[float]] = {}
    for tests in (size := max(int(1e4 * bench.scale), 10)), 10 * size:
        index = bench.index_of(bench.written("tests.txt", chain(
            (f"test{i} hub runs" for i in range(tests)),
            (f"hub {i} links\n{i} {i + 1} links" for i in range(9 * tests)))),
            "--relation", 3, "--no-header")
        given = bench.written("given", (f"test{i}" for i in range(tests)))
        for job, (command, *words) in {
                "closure --among": ["export", "closure", "--among", str(given)],
                "--common --avoid": ["descendants", "-", "--common", "--avoid", "5"],
                "closure --via": ["export", "closure", "--via", "runs"]}.items():
            with given.open("rb") as names:
                outcome = run(bench.ours.reach(command, index, *words), stdin=names)
            times.setdefault(job, []).append(outcome.processor)
    for job, (small, large) in times.items():
        yield f"`{job}`, ten times the input", versus("reach, on a tenth", small, large)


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
        yield from measure_git(bench, bench.repository)
    else:
        note("merge bases: skipped; pass --repository with a git repository")
    yield from measure_sets(bench)
    yield from measure_growth(bench)
    yield from measure_closure(bench)


describe = one_table("Counts, sets and the closure", "Processor time, including the start-up of a "
                     "command. The ratio is the rival's time over reach's.")
