"""The largest build: about 10^9 edges from a pipe."""
import subprocess

from ..bench import Bench
from ..disk import load_into_cache, space_taken
from ..graphs import KINDS, Shape
from ..peers import Program, query_ns
from ..processes import Failure, started
from ..report import MIB, Rows, one_table
from .budgets import Job, build_figures
from .details import first_query

SHAPE = Shape("citation", 10**8, 10)
JOB = Job(SHAPE, 4096)
MOST_PAIRS = 2000  # A positive pair needs a search, so the usual number would take minutes.


def measure(bench: Bench) -> Rows:
    shape, index = SHAPE.scaled(bench.scale), bench.scratch / "billion.reach"
    count = min(bench.pairs, MOST_PAIRS)
    lines = bench.cached_output(f"streamed-{shape}-{count}.txt", bench.ours.instrument(
        "stream", *shape.words, count)).read_text().splitlines()
    pairs = {"positive": bench.written("positive", lines[:count]),
             "negative": bench.written("negative", lines[count:])}

    generate = bench.ours.instrument("generate", *shape.words)
    with space_taken(bench.scratch) as space, started(generate, stdout=subprocess.PIPE) as edges:
        outcome = bench.ours.build("-", index, *JOB.options(bench), stdin=edges.stdout, peak=True)
        if edges.wait() != 0:
            raise Failure("the generator failed")
    build = build_figures(outcome, index)
    row = {"Vertices": build["vertices"], "Edges": build["edges"], "Time, s": build["build_s"],
           "Budget": JOB.budget(bench) // MIB, "Peak": build["peak_bytes"] / MIB,
           "Index": build["bytes"] / MIB, "Disk": max(space) / MIB,
           "Scratch, B an edge": build["scratch_bytes"] / build["edges"],
           "Written, B an edge": build["spilled_bytes"] / build["edges"]}
    yield "citation-billion", row  # The build's figures are kept even if the queries fail.
    load_into_cache(index)  # The program would read what the build evicted one page at a time.
    ns = query_ns(bench, [Program("single", bench.ours.instrument("peer", "single", index))], pairs)
    yield "citation-billion", (row := row | {"Query, ns": [ns["single", kind] for kind in KINDS]})
    first = [first_query(bench, index, pairs[kind]) for kind in KINDS]
    yield "citation-billion", row | {name: [each[name] for each in first] for name in first[0]}


describe = one_table("The largest build, from a pipe", "Sizes are in MiB. Disk is the peak of the "
                     "scratch file and the index together. Two figures are positive / negative. "
                     "A cold or warm query includes opening the file, on disk or in memory.")
