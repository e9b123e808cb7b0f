"""The size of a --lean index on the tree-like graphs, and what it costs in time."""
from collections.abc import Iterator
from typing import Any

from ..bench import Bench
from ..graphs import KINDS, cases
from ..race import own, race
from ..report import Report, Results, number, table, time_cell

GRAPHS = ("human", "kegg", "citeseer", "uniprot", "web")
BUILDS = ("lean", "default")


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    for case in cases(bench, (name for name in bench.graphs if name in GRAPHS)):
        builds = (bench.build(case.graph, bench.scratch / "lean.reach", ["--lean"]),
                  bench.default_build(case.graph))
        entrants = [own(bench, name, "single", build) for name, build in zip(BUILDS, builds)]
        yield case.name, {**case.counts, "programs": race(bench, entrants, case.pairs)}


def describe(results: Results, report: Report) -> None:
    def size(graph: str, build: str) -> float:
        return float(results[graph]["programs"][build]["bytes"] / results[graph]["vertices"])

    largest = max(results, key=lambda graph: size(graph, "lean"))
    report.at_most(f"`--lean`, bytes a vertex, the most of {len(results)} graphs ({largest})", 32,
                   size(largest, "lean"))
    report.section("Lean indexes", "Each cell has lean / default.", table(
        ["Graph", "Bytes a vertex", "Positive, ns", "Negative, ns"],
        ([graph, " / ".join(number(size(graph, build)) for build in BUILDS),
          *(" / ".join(time_cell(result["programs"], build, kind) for build in BUILDS)
            for kind in KINDS)] for graph, result in results.items())))
