"""The default method against the fastest peer of each case, and against other releases."""
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from .. import charts
from ..bench import Bench, Release
from ..graphs import KINDS, Graph, groups_of, prepared_graphs
from ..peers import MODES, WRONG, Program, single_and_batch, time_programs
from ..processes import Failure, Figures, medians, run
from ..report import MIB, Results, Row, Rows, cell, ratio, table
from ..timing import repeat

CAP = 10  # The most that a ratio counts for in a mean, so that no single case decides the mean.
PEER = "peer "
RELEASE_COLUMNS = {"bytes": "Index", "find_ns": "Finding a name", "descendants_ns": "Descendants"}


def other_method(bench: Bench, name: str, graph: Graph) -> Program:
    index = bench.scratch / f"{name}.reach"
    try:
        bench.ours.build(graph.condensed, index, "--method", name, "--memory", bench.memory_limit,
                         limit=bench.time_limit)
    except Failure as failure:
        return Program(name, failure=str(failure))
    return Program(name, bench.ours.instrument("peer", "single", index))


def measure_graph(bench: Bench, graph: Graph) -> Row:
    programs: list[Program] = []
    texts: list[tuple[Release, Path, Row]] = []  # Each release's index of the named text.

    def add_release(release: Release, prefix: str) -> Row:
        condensed, text = (bench.scratch / f"{prefix}{name}" for name in ("condensed", "text"))
        build = release.build(graph.condensed, condensed)
        if graph.is_named:
            build = release.build(graph.text, text)
        index = text if graph.is_named else condensed
        programs.extend(single_and_batch(release, condensed, prefix=prefix))
        texts.append((release, index, {"build_s": build.elapsed, "bytes": index.stat().st_size}))
        return texts[-1][2]

    result = add_release(bench.ours, "")
    programs += [Program("ids", bench.ours.instrument("peer", "ids", bench.scratch / "condensed"))]
    parts = json.loads(run(bench.ours.reach("inspect", texts[0][1], "--json")).output)["parts"]
    result.update(graph.facts, label_bytes=sum(part["bytes"] for part in parts), releases={})
    try:
        for name, release in bench.releases.items():
            result["releases"][name] = add_release(release, f"{name} ")
        if bench.releases and graph.is_named:
            rounds = repeat(5 * bench.seconds, lambda: [
                release.measure("names", index, graph.folder / "names.txt")
                for release, index, _ in texts])
            for (_, _, figures), series in zip(texts, zip(*rounds)):
                figures |= medians(series)
                if figures["listed"] != result["listed"]:
                    raise Failure(f"the descendants differ, so some {WRONG}")
    except Failure as failure:
        programs.append(Program("other releases", failure=str(failure)))
    programs += [other_method(bench, name, graph) for name in bench.methods]
    programs += [Program(PEER + name, [path, graph.condensed], is_peer=True)
                 for name, path in bench.peers.items()]
    if not bench.peers:
        programs.append(Program("search", bench.ours.instrument("peer", "search", graph.condensed)))
    return {**result, "programs": time_programs(bench, programs, graph.pairs)}


def measure(bench: Bench) -> Rows:
    for graph in prepared_graphs(bench, *bench.graphs):
        yield graph.name, measure_graph(bench, graph)


def query_times(result: Row, kind: str) -> Figures:
    """Nanoseconds a query, for each program that finished."""
    return {name: float(program[kind]["ns"]) for name, program in result["programs"].items()
            if kind in program}


@dataclass
class Case:
    """One graph and one kind of pair."""
    graph: str
    kind: str
    rival: str  # The fastest peer, or the plain search if there are no peers.
    ns: Figures

    def ratios(self) -> list[float]:
        return [self.ns[self.rival] / self.ns[mode] for mode in MODES]

    def rival_time(self) -> str:
        return f"{self.rival.removeprefix(PEER)} {cell(self.ns[self.rival])}"


def finished_cases(results: Results) -> Iterator[Case]:
    for graph, result in results.items():
        for kind in KINDS:
            ns = query_times(result, kind)
            rivals = [name for name in ns if name.startswith(PEER) or name == "search"]
            if rivals and all(mode in ns for mode in (*MODES, "ids")):
                yield Case(graph, kind, min(rivals, key=ns.__getitem__), ns)


def chart(results: Results) -> str:
    panels = defaultdict(list)
    for case in finished_cases(results):
        panels[f"{case.kind.capitalize()} pairs"].append(
            charts.Bars(case.graph, f"{case.rival_time()} ns", case.ratios()))
    return charts.speed_ups(
        "How many times as fast reach answers as the fastest peer of each case",
        "One thread, look-up of the ids included. Under each graph: the peer and its time a query.",
        ["One by one", "In batches"], panels) if panels else ""


def summary(cases: list[Case]) -> Row:
    single, batch = (geometric_mean(min(CAP, each) for each in ratios)
                     for ratios in zip(*map(Case.ratios, cases)))
    worst = min(cases, key=Case.ratios)
    by_ids = geometric_mean(min(CAP, case.ns[case.rival] / case.ns["ids"]) for case in cases)
    return {"Cases": len(cases), "Single": single, "Batch": batch, "Batch of ids": by_ids,
            "Worst case, single": f"{cell(worst.ratios()[0])} ({worst.graph}, {worst.kind})"}


def describe_releases(results: Results) -> str:
    """Compares with each release in each group of graphs, and then on each graph."""
    groups: Any = defaultdict(lambda: defaultdict(list))
    graphs: Any = defaultdict(lambda: defaultdict(list))
    for graph, result in results.items():
        for name, theirs in result.get("releases", {}).items():
            ratios = [(mode.capitalize(), ratio(ns.get(mode), ns.get(f"{name} {mode}")))
                      for ns in (query_times(result, kind) for kind in KINDS) for mode in MODES]
            ratios += [(heading, ratio(result.get(key), theirs.get(key)))
                       for key, heading in RELEASE_COLUMNS.items()]
            for heading, value in filter(all, ratios):
                groups[f"{name}, {groups_of(graph)[0]}"][heading].append(value)
                graphs[f"{name}, {graph}"][heading].append(value)
    return table(
        "Against other releases", "Times and sizes over those of the release, so less is better: "
        "the geometric mean, and in brackets the worst.",
        {name: {heading: f"{cell(geometric_mean(values))} ({cell(max(values))})"
                for heading, values in row.items()} for name, row in (groups | graphs).items()})


def describe(results: Results) -> str:
    groups = defaultdict(list)
    cases: dict[str, Row] = defaultdict(dict)
    for case in finished_cases(results):
        for group in groups_of(case.graph):
            groups[group].append(case)
        cases[case.graph] |= {f"Fastest peer, {case.kind}": case.rival_time(),
                              f"reach, {case.kind}": [case.ns[mode] for mode in MODES],
                              f"Ratio, {case.kind}": case.ratios()}
    sizes = {graph: {"Components": int(result["vertices"]), "Edges between": int(result["edges"]),
                     "Text": result["text_bytes"] / MIB, "Index": result["bytes"] / MIB,
                     "Build, s": float(result["build_s"]), "Labels": result["label_bytes"] / MIB,
                     **{name.removeprefix(PEER): ratio(program.get("bytes"), MIB)
                        for name, program in result["programs"].items() if name.startswith(PEER)}}
             for graph, result in results.items()}
    times = {f"{graph}, {kind}": {name.removeprefix(PEER): ns
                                  for name, ns in query_times(result, kind).items()}
             for graph, result in results.items() for kind in KINDS}
    return "".join((
        table("Against the fastest peer", "The peer's time over reach's: geometric means, with "
              f"each ratio capped at {CAP}.", {name: summary(groups[name]) for name in groups}),
        table("Each case", "Nanoseconds a query. Two figures are single / batch.", cases),
        table("Sizes", "In MiB. The index is the whole file, with names and edges, and labels are "
              "the method's part of the file. A peer's size is its labels alone.", sizes),
        table("Every program", "Nanoseconds a query.", times), describe_releases(results)))
