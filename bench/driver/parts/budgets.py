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
from ..processes import Failure, run, started
from ..race import own, plain_search, race, time_of
from ..report import MISSING, Report, Results, number, ratio, table, time_cell

MIB = 2**20
LEAST_BUDGET = 64 * MIB


@dataclass
class Row:
    shape: Shape
    mebibytes: int
    slowdown: float | None = None  # The most, against ample memory.
    speed_up: float | None = None  # The least, against a plain search.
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
    "web": Row(Shape("web", 2**22, 8), 192, 3),
    "web-lean": Row(Shape("web", 2**22, 8), 192, lean=True),
    "random": Row(Shape("random", 10**6, 32), 128, 3, 10),
    "deep": Row(Shape("deep", 2 * 10**6, 8), 128, 3, 10),
    "citation": Row(Shape("citation", 8 * 10**6, 3), 64, 10, 10),
    "path": Row(Shape("path", 10**7, 1), 64, 10),
    "ring": Row(Shape("ring", 10**7, 1), 64, 10),
    "web-urls": Row(Shape("web", 2**21, 8), 64, 10, urls=True),
}
BILLION = Row(Shape("web", 2**26, 16), 2048, lean=True)


def effort(bench: Bench, row: Row, build: Build) -> dict[str, Any]:
    """What the build took: by the system's count, and by its own summary."""
    figures: dict[str, Any] = {**build.figures(), "budget": row.budget(bench),
                               "peak_bytes": build.peak_bytes, "summary": build.outcome.errors}
    # Its other lines are notes, which may count the same things.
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
    pairs = shape.uniform_pairs(bench, edges, max(1, bench.pairs // 5))
    source = shape.write(bench, urls=True) if row.urls else edges
    os.sync()  # Or the first build would pay for writing its input.
    tight, ample = row.build(bench, source), row.build(bench, source, ample=True)
    result = {**effort(bench, row, tight), "ample_s": ample.outcome.seconds}
    if row.lean:
        sort = ["env", "LC_ALL=C", "sort", "-S", f"{row.budget(bench)}b", "--parallel=2"]
        result["sort_s"] = run([*sort, "-T", bench.scratch, edges], output=Path(os.devnull)).seconds
    mode = "single-urls" if row.urls else "single"
    entrants = [own(bench, "tight", mode, tight), own(bench, "ample", mode, ample),
                plain_search(bench, edges)]
    return {**result, "programs": race(bench, entrants, {"uniform": pairs})}


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    for name in bench.rows:
        try:
            yield name, measure_row(bench, ROWS[name])
        except Failure as failure:
            yield name, {"failure": str(failure)}


def measure_billion(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    shape = BILLION.shape.scaled(bench.scale)
    pairs = bench.kept(f"streamed-{shape}-{bench.pairs}.txt",
                       bench.instrument("stream", *shape.words, bench.pairs))
    small = ROWS["web-lean"]
    edges = small.shape.scaled(bench.scale).write(bench)
    os.sync()
    yardstick = effort(bench, small, small.build(bench, edges))
    with started(bench.instrument("generate", *shape.words), stdout=subprocess.PIPE) as generator:
        assert generator.stdout
        build = BILLION.build(bench, generator.stdout)
        if generator.wait() != 0:
            raise Failure("the generator failed")
    yield "web-billion", {
        **effort(bench, BILLION, build),
        "small_s_an_edge": yardstick["build_s"] / yardstick["edges"],
        "programs": race(bench, [own(bench, "tight", "single", build)], {"uniform": pairs})}


def describe_builds(results: Results, title: str, report: Report) -> Results:
    """Returns the rows that were built."""
    done = {name: result for name, result in results.items() if "failure" not in result}
    for name, result in done.items():
        report.at_most(f"{name}: peak resident size, MiB", result["budget"] / MIB,
                       result["peak_bytes"] / MIB)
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
    return done


def describe(results: Results, report: Report) -> None:
    for name, result in describe_builds(results, "Builds within a budget", report).items():
        row = ROWS[name]
        if row.slowdown:
            report.at_most(f"{name}: build time over that with ample memory", row.slowdown,
                           result["build_s"] / result["ample_s"])
        if row.speed_up:
            times = (time_of(result["programs"], who, "uniform") for who in ("search", "tight"))
            report.at_least(f"{name}: a plain search's time over ours", row.speed_up, ratio(*times))
        if "sort_s" in result:
            report.at_most(f"{name}: build time over the {number(result['sort_s'])} s of `sort`",
                           0.5, result["build_s"] / result["sort_s"])


def describe_billion(results: Results, report: Report) -> None:
    for name, result in describe_builds(results, "The largest build, from a pipe", report).items():
        report.at_most(f"{name}: time an edge over that of web-lean", 2,
                       result["build_s"] / result["edges"] / result["small_s_an_edge"])
