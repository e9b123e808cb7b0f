"""The default method beyond its mean: percentiles, the first query, and two workers."""
import itertools
from pathlib import Path
from statistics import median

from ..bench import Bench
from ..graphs import prepared_graphs
from ..processes import medians, run
from ..report import MIB, Row, Rows, one_table
from ..timing import repeat


def first_query(bench: Bench, index: Path, pairs: Path) -> Row:
    first = bench.ours.measure("first", index, pairs)
    return {"Cold, µs": first["cold_ns"] / 1e3, "Cold, faults": first["cold_faults"],
            "Cold, KiB read": first["cold_bytes"] / 1024, "Warm, µs": first["warm_ns"] / 1e3}


def measure_pairs(bench: Bench, index: Path, pairs: Path) -> Row:
    latency = medians(repeat(bench.seconds, lambda: bench.ours.measure("latency", index, pairs)))
    workers = medians(repeat(bench.seconds, lambda: bench.ours.measure("parallel", index, pairs)))
    with pairs.open() as lines:  # The exit status of `reach query` is its answer.
        commands = [run(bench.ours.reach("query", index, *ends), statuses=[1 - int(answer)])
                    for *ends, answer in map(str.split, itertools.islice(lines, 31))]
    return {"Index, MiB": index.stat().st_size / MIB, "Clock, ns": latency["clock_ns"],
            "Median / 99% / 99.9%, ns": [latency[f"p{rank}_ns"] for rank in (50, 99, 999)],
            **first_query(bench, index, pairs),
            "Command, µs": 1e6 * median(command.elapsed for command in commands),
            "/bin/true, µs": 1e6 * median(run(["/bin/true"]).elapsed for _ in commands),
            "Two threads": workers["one_ns"] / workers["threads_ns"],
            "Two processes": workers["one_ns"] / workers["processes_ns"],
            "Pages shared": f"{workers['shared']:.0%}"}


def measure(bench: Bench) -> Rows:
    for graph in prepared_graphs(bench, *bench.graphs):
        index = bench.index_of(graph.condensed)
        for kind, pairs in graph.pairs.items():
            yield f"{graph.name}, {kind}", measure_pairs(bench, index, pairs)


describe = one_table(
    "Percentiles, the first query, and two workers",
    "Elapsed time. Percentiles include reading the clock. Cold and warm are opening the index and "
    "asking once, with the file on disk and in the page cache. The command is `reach query`. Two "
    "workers share one file, and their pairs a second in batches are given over one worker's.")
