"""The default method beyond its mean: percentiles, the first query, and two workers."""
import itertools
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from ..bench import Bench
from ..graphs import KINDS, cases
from ..processes import Figures, run
from ..race import ROUNDS
from ..report import Report, Results, number, table

WORKERS = ("threads", "processes")


def medians(bench: Bench, once: Callable[[], Figures]) -> Figures:
    deadline = time.monotonic() + bench.seconds
    rounds = [once()]
    while len(rounds) < ROUNDS and time.monotonic() < deadline:
        rounds.append(once())
    return {key: median(figures[key] for figures in rounds) for key in rounds[0]}


def command_seconds(bench: Bench, index: Path, pairs: Path) -> float:
    """The time of `reach query INDEX FROM TO`, from start to exit. The status is the answer."""
    with pairs.open() as lines:
        return median(
            run(bench.reach("query", index, source, target), statuses=[1 - int(answer)]).seconds
            for source, target, answer in map(str.split, itertools.islice(lines, 31)))


def measure_pairs(bench: Bench, index: Path, pairs: Path) -> Figures:
    return {**medians(bench, lambda: bench.measure("latency", index, pairs)),
            **medians(bench, lambda: bench.measure("parallel", index, pairs)),
            "command_s": command_seconds(bench, index, pairs),
            **bench.measure("first", index, pairs)}


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    for case in cases(bench, bench.graphs):
        build = bench.default_build(case.graph)
        yield case.name, {**build.figures(), **{kind: measure_pairs(bench, build.index, pairs)
                                                for kind, pairs in case.pairs.items()}}


def describe(results: Results, report: Report) -> None:
    rows = [(graph, kind, result[kind]) for graph, result in results.items() for kind in KINDS]

    def gain(figures: Figures, workers: str) -> float:
        return figures["one_ns"] / figures[f"{workers}_ns"]

    for workers in WORKERS:
        report.at_least(f"Batch on two {workers} against one, geometric mean of {len(rows)} cases",
                        1.7, geometric_mean(gain(figures, workers) for _, _, figures in rows))
    if len(results) > 1:
        small, *_, large = sorted(results, key=lambda graph: int(results[graph]["bytes"]))
        seconds = [results[graph]["negative"]["command_s"] for graph in (large, small)]
        report.target(f"One `reach query` on the largest index ({large}) over one on the smallest "
                      f"({small})", "about 1", seconds[0] / seconds[1], None)

    clock = number(median(figures["clock_ns"] for _, _, figures in rows))
    report.section(
        "Percentiles and the first query",
        f"Percentiles of single queries include {clock} ns of reading the clock. Cold and warm are "
        "opening the index and asking once, with the file on disk and in the page cache. The "
        "command is `reach query`, from its start to its exit.",
        table(["Graph", "Pairs", "Median, ns", "99%, ns", "99.9%, ns", "Index, MiB", "Cold, µs",
               "Warm, µs", "Command, µs"],
              ([graph, kind, *(number(figures[f"p{share}_ns"]) for share in (50, 99, 999)),
                number(results[graph]["bytes"], 2**20), number(figures["cold_ns"], 1e3),
                number(figures["warm_ns"], 1e3), number(figures["command_s"], 1e-6)]
               for graph, kind, figures in rows), labels=2))
    report.section(
        "Two workers on one file", "Pairs a second in batches, against one thread.",
        table(["Graph", "Pairs", "Two threads", "Two processes", "Pages shared"],
              ([graph, kind, *(number(gain(figures, workers)) for workers in WORKERS),
                f"{figures['shared']:.0%}"] for graph, kind, figures in rows), labels=2))
