"""Query time against size on one hard graph: --max-size beside the peers that take a size."""
from collections.abc import Iterator
from typing import Any

from .. import charts
from ..bench import Bench
from ..graphs import KINDS, cases
from ..race import built, peer, race
from ..report import MISSING, Report, Results, number, table

BYTES_A_VERTEX = (48, 64, 96, 160, 256, 384)
PEERS = ("ferrari", "bfl")


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    for case in cases(bench, [bench.hard_graph]):
        for allowed in BYTES_A_VERTEX:
            size = int(allowed * case.counts["vertices"])
            entrants = [built(bench, "reach", case.graph, ["--max-size", size]),
                        *(peer(bench, name, case.graph, size) for name in PEERS
                          if name in bench.peers)]
            yield f"{case.name}, {allowed} bytes a vertex", {
                "graph": case.name, "allowed": allowed, **case.counts,
                "programs": race(bench, entrants, case.pairs)}


def describe(results: Results, report: Report) -> None:
    graph = list(results.values())[-1]["graph"]
    steps = [result for result in results.values() if result["graph"] == graph]
    names = {name: name.removeprefix("peer ") for name in steps[0]["programs"]}

    def point(step: dict[str, Any], name: str, kind: str) -> tuple[float, float] | None:
        program = step["programs"].get(name, {})
        if kind not in program or "bytes" not in program:
            return None
        return program["bytes"] / step["vertices"], program[kind]["ns"]

    def cell(step: dict[str, Any], name: str, kind: str) -> str:
        found = point(step, name, kind)
        return f"{number(found[1])} ({number(found[0])})" if found else MISSING

    report.section(
        f"Time against size, on {graph}",
        "Nanoseconds a single query, and in brackets the bytes a vertex that the program took. A "
        "peer's size includes the graph that it searches.",
        table(["Pairs", "Bytes a vertex allowed", *names.values()],
              ([kind, str(step["allowed"]), *(cell(step, name, kind) for name in names)]
               for kind in KINDS for step in steps)))
    panels = {f"{kind.capitalize()} pairs": {
        label: sorted(filter(None, (point(step, name, kind) for step in steps)))
        for name, label in names.items()} for kind in KINDS}
    if all(any(lines.values()) for lines in panels.values()):
        report.charts["sizes.svg"] = charts.curves(
            f"Query time against index size, on {graph}",
            "Nanoseconds a single query; lower is better. Sizes include the graph that a program "
            "searches.", "bytes a vertex", panels)
