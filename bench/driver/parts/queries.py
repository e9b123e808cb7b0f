"""The default method against the fastest peer of each case, and the sizes of all indexes."""
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import geometric_mean
from typing import Any

from .. import charts
from ..bench import Bench
from ..graphs import KINDS, Graph, group_of, prepared_graphs
from ..processes import Failure
from ..report import MIB, MISSING, Report, Results, number, numbers, table, time_cell
from ..timing import MODES, Program, index_program, plain_search, single_and_batch, time_programs

CAP = 10  # The most that a ratio counts for in a mean, so that no single case carries it.
PEER = "peer "


def other_method(bench: Bench, name: str, graph: Graph) -> Program:
    options = ["--method", name, "--memory", str(bench.memory_limit)]
    try:
        build = bench.build(graph.condensed, bench.scratch / f"{name}.reach", options,
                            bench.time_limit)
    except Failure as failure:
        return Program(name, failure=str(failure))
    return index_program(bench.ours, name, "single", build.index)


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    for graph in prepared_graphs(bench):
        whole = bench.default_build(graph.text)
        peers = [Program(PEER + name, [path, graph.condensed], is_peer=True)
                 for name, path in bench.peers.items()]
        programs = [*single_and_batch(bench.ours, bench.default_build(graph.condensed).index),
                    *(other_method(bench, name, graph) for name in bench.methods),
                    *(peers or [plain_search(bench, graph.condensed)])]
        yield graph.name, {**graph.facts, **whole.figures(),
                           **bench.ours.measure("size", whole.index),
                           "programs": time_programs(bench, programs, graph.pairs)}


@dataclass
class Case:
    """One graph and one kind of pair."""
    graph: str
    kind: str
    rival: str  # The fastest peer, or the plain search if there are no peers.
    ns: dict[str, float]

    def ratio(self, mode: str) -> float:
        return self.ns[self.rival] / self.ns[mode]

    def rival_time(self) -> str:
        return f"{self.rival.removeprefix(PEER)} {number(self.ns[self.rival])}"


def finished_cases(results: Results) -> Iterator[Case]:
    for graph, result in results.items():
        for kind in KINDS:
            ns = {name: program[kind]["ns"] for name, program in result["programs"].items()
                  if kind in program}
            rivals = [name for name in ns if name.startswith(PEER) or name == "search"]
            if rivals and all(mode in ns for mode in MODES):
                yield Case(graph, kind, min(rivals, key=ns.__getitem__), ns)


def describe(results: Results, report: Report) -> None:
    names = list(dict.fromkeys(name for result in results.values() for name in result["programs"]))
    peers = [name for name in names if name.startswith(PEER)]
    if cases := list(finished_cases(results)):
        describe_ratios(cases, "the fastest peer" if peers else "a plain search", report)
    describe_sizes(results, peers, report)
    report.section(
        "Every program", "Nanoseconds a query, or what the program ran out of.",
        table(["Graph", "Pairs", *(name.removeprefix(PEER) for name in names)],
              ([graph, kind, *(time_cell(result["programs"], name, kind) for name in names)]
               for graph, result in results.items() for kind in KINDS), labels=2))


def summary_row(group: str, cases: list[Case]) -> list[str]:
    means = (geometric_mean(min(CAP, case.ratio(mode)) for case in cases) for mode in MODES)
    worst = min(cases, key=lambda case: case.ratio("single"))
    return [group, str(len(cases)), *map(number, means),
            f"{number(worst.ratio('single'))} ({worst.graph}, {worst.kind})"]


def case_cells(case: Case) -> list[str]:
    return [case.rival_time(), numbers(case.ns[mode] for mode in MODES),
            numbers(map(case.ratio, MODES))]


def describe_ratios(cases: list[Case], rival: str, report: Report) -> None:
    groups: dict[str, list[Case]] = {}
    rows: dict[str, list[str]] = {}
    for case in cases:
        groups.setdefault(group_of(case.graph), []).append(case)
        rows.setdefault(case.graph, [case.graph]).extend(case_cells(case))
    report.section(
        f"Against {rival}",
        f"Its time over reach's: geometric means, with each ratio capped at {CAP}.",
        table(["Graphs", "Cases", "Single", "Batch", "Worst case, single"],
              (summary_row(group, members) for group, members in groups.items())),
        "Nanoseconds a query. Two figures are single / batch.",
        table(["Graph", *(heading for kind in KINDS
                          for heading in (f"Fastest rival, {kind}", "reach", "Ratio"))],
              rows.values()))
    report.charts["speed.svg"] = charts.speed_ups(
        f"How many times as fast reach answers as {rival} of each case",
        "One thread, look-up of the ids included. Under each graph: the rival and its time a "
        "query.",
        ["One by one", "In batches"],
        {f"{kind.capitalize()} pairs": [
            charts.Bars(case.graph, f"{case.rival_time()} ns", list(map(case.ratio, MODES)))
            for case in cases if case.kind == kind] for kind in KINDS})


def describe_sizes(results: Results, peers: list[str], report: Report) -> None:
    def peer_size(program: dict[str, Any]) -> str:
        return number(program["bytes"], MIB) if "bytes" in program else MISSING

    report.section(
        "Sizes", "In MiB. The index is the whole file, with names and edges; labels are the "
        "method's part of it. A peer's size is its labels alone.",
        table(["Graph", "Components", "Edges between", "Text", "Index", "Build, s", "Labels",
               *(name.removeprefix(PEER) for name in peers)],
              ([graph, f"{result['vertices']:,.0f}", f"{result['edges']:,.0f}",
                number(result["text_bytes"], MIB), number(result["bytes"], MIB),
                number(result["build_s"]), number(result["label_bytes"], MIB),
                *(peer_size(result["programs"].get(name, {})) for name in peers)]
               for graph, result in results.items())))
