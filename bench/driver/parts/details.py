"""The default method beyond its mean: percentiles, the first query, and two workers."""
import itertools
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import Any

from ..bench import Bench
from ..graphs import KINDS, prepared_graphs
from ..processes import Figures, run
from ..report import MIB, Report, Results, number, table
from ..timing import ROUNDS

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
            run(bench.ours.reach("query", index, *ends), statuses=[1 - int(answer)]).seconds
            for *ends, answer in map(str.split, itertools.islice(lines, 31)))


def measure_pairs(bench: Bench, index: Path, pairs: Path) -> Figures:
    return {**medians(bench, lambda: bench.ours.measure("latency", index, pairs)),
            **medians(bench, lambda: bench.ours.measure("parallel", index, pairs)),
            "command_s": command_seconds(bench, index, pairs),
            **bench.ours.measure("first", index, pairs)}


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    for graph in prepared_graphs(bench):
        build = bench.default_build(graph.condensed)
        yield graph.name, {**build.figures(), **{kind: measure_pairs(bench, build.index, pairs)
                                                 for kind, pairs in graph.pairs.items()}}


def describe(results: Results, report: Report) -> None:
    rows = [(graph, kind, result[kind]) for graph, result in results.items() for kind in KINDS]

    def gain(figures: Figures, workers: str) -> float:
        return figures["one_ns"] / figures[f"{workers}_ns"]

    clock = number(median(figures["clock_ns"] for _, _, figures in rows))
    report.section(
        "Percentiles and the first query",
        f"Percentiles of single queries include {clock} ns of reading the clock. Cold and warm are "
        "opening the index and asking once, with the file on disk and in the page cache. The "
        "command is `reach query`, from its start to its exit.",
        table(["Graph", "Pairs", "Median, ns", "99%, ns", "99.9%, ns", "Index, MiB", "Cold, µs",
               "Warm, µs", "Command, µs"],
              ([graph, kind, *(number(figures[f"p{share}_ns"]) for share in (50, 99, 999)),
                number(results[graph]["bytes"], MIB), number(figures["cold_ns"], 1e3),
                number(figures["warm_ns"], 1e3), number(figures["command_s"], 1e-6)]
               for graph, kind, figures in rows), labels=2))
    report.section(
        "Two workers on one file", "Pairs a second in batches, against one thread.",
        table(["Graph", "Pairs", "Two threads", "Two processes", "Pages shared"],
              ([graph, kind, *(number(gain(figures, workers)) for workers in WORKERS),
                f"{figures['shared']:.0%}"] for graph, kind, figures in rows), labels=2))
