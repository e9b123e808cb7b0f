"""Builds of graphs that do not fit in the memory they are given."""
import os
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ..bench import Bench, Build
from ..graphs import Shape
from ..processes import Failure, started
from ..report import MIB, MISSING, Report, Results, number, table, time_cell
from ..timing import index_program, plain_search, time_programs

LEAST_BUDGET = 64 * MIB


@dataclass
class Row:
    shape: Shape
    mebibytes: int
    lean: bool = False
    urls: bool = False

    def budget(self, bench: Bench) -> int:
        return max(LEAST_BUDGET, int(self.mebibytes * bench.scale) * MIB)

    def build(self, bench: Bench, edges: Path | IO[bytes], *, ample: bool = False) -> Build:
        options = [*([] if ample else ["--memory", str(self.budget(bench))]),
                   *(["--lean"] if self.lean else [])]
        index = bench.scratch / ("ample.reach" if ample else "tight.reach")
        return bench.build(edges, index, options)


ROWS = {
    "web": Row(Shape("web", 2**22, 8), 192),
    "web-lean": Row(Shape("web", 2**22, 8), 192, lean=True),
    "random": Row(Shape("random", 10**6, 32), 128),
    "deep": Row(Shape("deep", 2 * 10**6, 8), 128),
    "citation": Row(Shape("citation", 8 * 10**6, 3), 64),
    "path": Row(Shape("path", 10**7, 1), 64),
    "ring": Row(Shape("ring", 10**7, 1), 64),
    "web-urls": Row(Shape("web", 2**21, 8), 64, urls=True),
}
BILLION = Row(Shape("web", 2**26, 16), 2048, lean=True)


def build_figures(bench: Bench, row: Row, build: Build) -> dict[str, Any]:
    """What the build took: by the system's count, and by its own summary."""
    figures: dict[str, Any] = {**build.figures(), "budget": row.budget(bench),
                               "peak_bytes": build.peak_bytes, "summary": build.outcome.errors}
    # Only these lines are read, since the notes in the others may use the same words.
    summary = "\n".join(re.findall(r".*(?:components?;|spilled,).*", build.outcome.errors))
    for key, words in (("vertices", "vertices"), ("edges", "edges"), ("scans", "scan"),
                       ("rounds", "contraction round")):
        if count := re.search(rf"(\d[\d,]*) {words}", summary):
            figures[key] = int(count[1].replace(",", ""))
    for key, words in (("spilled_bytes", "spilled"), ("scratch_bytes", "of scratch")):
        if size := re.search(rf"([\d.]+) ([KMGT]?)i?B {words}", summary):
            figures[key] = float(size[1]) * 1024 ** " KMGT".index(size[2] or " ")
    return figures


def measure_row(bench: Bench, row: Row) -> dict[str, Any]:
    shape = row.shape.scaled(bench.scale)
    edges = shape.write(bench)
    count = max(1, bench.pairs // 5)
    pairs = bench.cached_output(f"uniform-{shape}-{count}.txt",
                                bench.ours.instrument("uniform", edges, count))
    source = shape.write(bench, urls=True) if row.urls else edges
    os.sync()  # Or the first build would pay for writing its input.
    tight, ample = row.build(bench, source), row.build(bench, source, ample=True)
    result = {**build_figures(bench, row, tight), "ample_s": ample.outcome.seconds}
    mode = "single-urls" if row.urls else "single"
    programs = [index_program(bench.ours, "tight", mode, tight.index),
                index_program(bench.ours, "ample", mode, ample.index), plain_search(bench, edges)]
    return {**result, "programs": time_programs(bench, programs, {"uniform": pairs})}


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    for name in bench.rows:
        try:
            yield name, measure_row(bench, ROWS[name])
        except Failure as failure:
            yield name, {"failure": str(failure)}


def measure_billion(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    shape = BILLION.shape.scaled(bench.scale)
    instrument = bench.ours.instrument
    pairs = bench.cached_output(f"streamed-{shape}-{bench.pairs}.txt",
                                instrument("stream", *shape.words, bench.pairs))
    with started(instrument("generate", *shape.words), stdout=subprocess.PIPE) as generator:
        assert generator.stdout
        build = BILLION.build(bench, generator.stdout)
        if generator.wait() != 0:
            raise Failure("the generator failed")
    programs = [index_program(bench.ours, "tight", "single", build.index)]
    yield "web-billion", {**build_figures(bench, BILLION, build),
                          "programs": time_programs(bench, programs, {"uniform": pairs})}


def describe_builds(results: Results, title: str, report: Report) -> None:
    done = {name: result for name, result in results.items() if "failure" not in result}
    report.section(
        title, "Sizes in MiB. Ample memory is the default budget. Rounds are those of contraction.",
        table(["Graph", "Vertices", "Edges", "Budget", "Peak", "Time, s", "With ample, s", "Scans",
               "Rounds", "Spilled", "Scratch", "Index"],
              ([name, f"{result['vertices']:,}", f"{result['edges']:,}",
                str(result["budget"] // MIB), number(result["peak_bytes"], MIB),
                number(result["build_s"]), number(result.get("ample_s")),
                *(str(result.get(key, MISSING)) for key in ("scans", "rounds")),
                *(number(result.get(key, 0), MIB)
                  for key in ("spilled_bytes", "scratch_bytes", "bytes"))]
               for name, result in done.items())),
        "Nanoseconds a single query on uniform pairs.",
        table(["Graph", "Built within the budget", "Built with ample memory", "Plain search"],
              ([name, *(time_cell(result["programs"], program, "uniform")
                        for program in ("tight", "ample", "search"))]
               for name, result in done.items())))


def describe(results: Results, report: Report) -> None:
    describe_builds(results, "Builds within a budget", report)


def describe_billion(results: Results, report: Report) -> None:
    describe_builds(results, "The largest build, from a pipe", report)
