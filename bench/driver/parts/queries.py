"""Every method, the plain search and every peer, on every case."""
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import geometric_mean
from typing import Any

from .. import charts
from ..bench import DEFAULT_METHOD, Bench
from ..graphs import KINDS, cases
from ..race import built, own, peer, plain_search, race, time_of
from ..report import MISSING, Report, Results, number, ratio, table, time_cell

MODES = ("single", "batch")
AUTHORS = {"ferrari-g": "peer ferrari", "grail": "peer grail-t1", "oreach": "peer oreach"}
LARGE = 100_000  # Vertices above which the time of a build counts.


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    limit = ["--memory", str(bench.memory_limit)]
    for case in cases(bench, bench.graphs):
        entrants = []
        if DEFAULT_METHOD in bench.methods:
            build = bench.default_build(case.graph)
            entrants += [own(bench, mode, mode, build, all_pairs=True) for mode in MODES]
            entrants.append(own(bench, "floor", "floor", build))
        entrants += [built(bench, name, case.graph, ["--method", name, *limit])
                     for name in bench.methods if name != DEFAULT_METHOD]
        entrants.append(plain_search(bench, case.graph))
        entrants += [peer(bench, name, case.graph) for name in bench.peers]
        yield case.name, {**case.counts, "programs": race(bench, entrants, case.pairs)}


@dataclass
class Standing:
    """The default method against its fastest rival in one case."""
    graph: str
    kind: str
    rival: str
    rival_ns: float
    ns: dict[str, float]

    def factor(self, mode: str) -> float:
        return self.rival_ns / self.ns[mode]


def standings(results: Results, rivals: list[str]) -> Iterator[Standing]:
    for graph, result in results.items():
        for kind in KINDS:
            ns = {name: program[kind]["ns"] for name, program in result["programs"].items()
                  if kind in program}
            ran = [name for name in rivals if name in ns]
            if ran and all(mode in ns for mode in MODES):
                best = min(ran, key=ns.__getitem__)
                yield Standing(graph, kind, best.removeprefix("peer "), ns[best], ns)


def describe(results: Results, report: Report) -> None:
    names = list(dict.fromkeys(name for result in results.values() for name in result["programs"]))
    peers = [name for name in names if name.startswith("peer ")]
    ranked = list(standings(results, peers or ["search"]))
    if ranked:
        describe_default(ranked, "the fastest peer" if peers else "a plain search", report)
    if ranked and peers:
        for mode, bound in zip(MODES, (2.5, 5)):
            report.at_least(f"Fastest peer's time over ours, {mode}, geometric mean of "
                            f"{len(ranked)} cases", bound, mean_factor(ranked, mode))
        worst = min(ranked, key=lambda standing: standing.factor("batch"))
        report.at_least(f"The same, batch, in the worst case ({worst.graph}, {worst.kind})", 1.2,
                        worst.factor("batch"))
    judge_builds(results, report)
    judge_methods(results, report)

    groups = {"Peers": peers, "Methods": [name for name in names if name not in (*peers, "floor")]}
    for title, group in groups.items():
        if group:
            describe_group(results, title, group, report)


def mean_factor(ranked: list[Standing], mode: str) -> float:
    return geometric_mean(standing.factor(mode) for standing in ranked)


def describe_default(ranked: list[Standing], rival: str, report: Report) -> None:
    rows = [[standing.graph, standing.kind, standing.rival, number(standing.rival_ns),
             *(number(standing.ns[mode]) for mode in MODES),
             *(number(standing.factor(mode)) for mode in MODES),
             number(standing.ns.get("floor"))]
            for standing in ranked]
    rows.append(["geometric mean", *[""] * 5,
                 *(number(mean_factor(ranked, mode)) for mode in MODES), ""])
    report.section(
        f"The default method against {rival}",
        "Nanoseconds a query. The floor is two random reads from a table as large as the index.",
        table(["Graph", "Pairs", "Rival", "Its time", "Single", "Batch", "Ratio, single",
               "Ratio, batch", "Floor"], rows, labels=3))
    report.charts["speed.svg"] = charts.speed_ups(
        f"How many times faster reach answers than {rival} of each case",
        "One thread, cold caches, look-up of the ids included. Under each graph: the rival and its "
        "time a query.",
        [f"{label}: {mean_factor(ranked, mode):.1f}× in geometric mean"
         for mode, label in zip(MODES, ("One by one", "In batches"))],
        {f"{kind.capitalize()} pairs": [
            charts.Bars(standing.graph, f"{standing.rival}, {number(standing.rival_ns)} ns",
                        [standing.factor(mode) for mode in MODES])
            for standing in ranked if standing.kind == kind] for kind in KINDS})


def judge_builds(results: Results, report: Report) -> None:
    large = {graph: result["programs"] for graph, result in results.items()
             if result["vertices"] > LARGE and "single" in result["programs"]}
    if not large:
        return
    seconds = {graph: programs["single"]["build_s"] for graph, programs in large.items()}
    # Where PLL was stopped, the time until then stands in for its own, which is longer.
    pll = {graph: programs["peer pll"].get("build_s") or programs["peer pll"].get("stopped_s")
           for graph, programs in large.items() if "peer pll" in programs}
    ratios = [seconds[graph] / time for graph, time in pll.items() if time]
    if ratios:
        report.at_most(f"Whole build over PLL's labelling, geometric mean of {len(ratios)} graphs",
                       1, geometric_mean(ratios))
    slowest = max(seconds, key=seconds.__getitem__)
    report.at_most(f"Longest build ({slowest}), s", 20, seconds[slowest])


def judge_methods(results: Results, report: Report) -> None:
    for method, authors in AUTHORS.items():
        found = (ratio(*(time_of(result["programs"], name, kind) for name in (authors, method)))
                 for result in results.values() for kind in KINDS)
        if ratios := [factor for factor in found if factor]:
            report.at_least(f"Time of its authors' program over that of `{method}`, geometric mean "
                            f"of {len(ratios)} cases", 1, geometric_mean(ratios))


def describe_group(results: Results, title: str, names: list[str], report: Report) -> None:
    def heading(name: str) -> str:
        return f"{DEFAULT_METHOD}, {name}" if name in MODES else name.removeprefix("peer ")

    def cost(program: dict[str, Any], vertices: float) -> str:
        if "build_s" not in program:
            return MISSING
        return f"{number(program['build_s'])} / {number(program.get('bytes'), vertices)}"

    builders = [name for name in names if name not in ("batch", "search")]
    report.section(
        title, "Nanoseconds a query, or what the program ran out of.",
        table(["Graph", "Pairs", *map(heading, names)],
              ([graph, kind, *(time_cell(result["programs"], name, kind) for name in names)]
               for graph, result in results.items() for kind in KINDS), labels=2),
        "Seconds to build / bytes a vertex.",
        table(["Graph", "Vertices", "Edges", *(heading(name).split(",")[0] for name in builders)],
              ([graph, f"{result['vertices']:,.0f}", f"{result['edges']:,.0f}",
                *(cost(result["programs"].get(name, {}), result["vertices"]) for name in builders)]
               for graph, result in results.items())))
