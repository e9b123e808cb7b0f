"""This build against an earlier release: queries, sizes, finding names and listing descendants."""
import os
import shutil
import zlib
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from ..bench import Bench, Release, note
from ..graphs import KINDS, Graph, group_of, prepared_graphs
from ..processes import Failure, Figures, run
from ..report import MIB, Report, Results, number, numbers, table
from ..timing import MODES, ROUNDS, single_and_batch, time_programs

EARLIER = "earlier "
COLUMNS = {"bytes": "Index", "find_ns": "Finding a name", "descendants_ns": "Descendants"}


def earlier_index(bench: Bench, release: Release, graph: Graph, edges: Path) -> Path:
    """A release does not change, so its indexes stay in the work folder."""
    folder = bench.work / f"earlier-{zlib.crc32((release.folder / 'reach').read_bytes()):08x}"
    index = folder / f"{graph.folder.name}-{edges.name}.reach"
    if not index.exists():
        note(f"making {index}")
        folder.mkdir(exist_ok=True)
        run(release.reach("build", edges, "-o", index))
    return index


def fresh_copy(index: Path, copy: Path) -> Path:
    """A file that was just written in blocks of 2 MiB is cached in huge pages, as after a build.
    An older one may have lost them, which would slow only one of the two releases."""
    with index.open("rb") as source, copy.open("wb") as target:
        shutil.copyfileobj(source, target, 2 * MIB)
        os.fsync(target.fileno())
    return copy


def time_names(indexes: list[tuple[Release, Path]], names: Path) -> list[Figures]:
    """The median figures of each index. They take turns."""
    rounds = [[release.measure("names", index, names) for release, index in indexes]
              for _ in range(ROUNDS)]
    if len({figures["listed"] for turn in rounds for figures in turn}) > 1:
        raise Failure(f"the releases list different descendants for {names}")
    return [{key: median(figures[key] for figures in series) for key in series[0]}
            for series in zip(*rounds)]


def measure_graph(bench: Bench, earlier: Release, graph: Graph) -> dict[str, Any]:
    def indexes(edges: Path) -> list[tuple[Release, Path]]:
        new = bench.default_build(edges).index
        old = earlier_index(bench, earlier, graph, edges)
        return [(bench.ours, fresh_copy(new, bench.scratch / "new.reach")),
                (earlier, fresh_copy(old, bench.scratch / "old.reach"))]

    whole = indexes(graph.text)
    names = time_names(whole, graph.folder / "names.txt") if graph.is_named else [{}, {}]
    now, before = ({"bytes": float(index.stat().st_size), **times}
                   for (_, index), times in zip(whole, names))
    ours, theirs = indexes(graph.condensed)
    programs = [*single_and_batch(*ours), *single_and_batch(*theirs, EARLIER)]
    return {"release": earlier.version(), "now": now, "before": before,
            "programs": time_programs(bench, programs, graph.pairs)}


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    assert bench.earlier
    for graph in prepared_graphs(bench):
        yield graph.name, measure_graph(bench, bench.earlier, graph)


def query_times(result: dict[str, Any], mode: str, kind: str) -> list[float]:
    return [result["programs"][prefix + mode][kind]["ns"] for prefix in ("", EARLIER)]


def other_figures(result: dict[str, Any], key: str) -> list[float]:
    return [result[when][key] for when in ("now", "before") if key in result[when]]


def mean_ratio(pairs: list[list[float]]) -> str:
    ratios = [now / before for now, before in filter(None, pairs)]
    return f"{number(geometric_mean(ratios))} ({number(max(ratios))})" if ratios else ""


def summary_row(group: str, results: list[dict[str, Any]]) -> list[str]:
    return [f"{group} ({len(results)})",
            *(mean_ratio([query_times(result, mode, kind) for result in results for kind in KINDS])
              for mode in MODES),
            *(mean_ratio([other_figures(result, key) for result in results]) for key in COLUMNS)]


def describe(results: Results, report: Report) -> None:
    release = next(iter(results.values()))["release"]
    done = {graph: result for graph, result in results.items()
            if all("failure" not in program for program in result["programs"].values())}
    groups: dict[str, list[dict[str, Any]]] = {}
    for graph, result in done.items():
        groups.setdefault(group_of(graph), []).append(result)
    report.section(
        "Against an earlier release",
        f"Times and sizes over those of {release}, so less is better: the geometric mean, and in "
        "brackets the worst.",
        table(["Graphs", "Single", "Batch", *COLUMNS.values()],
              (summary_row(group, members) for group, members in groups.items())))
    report.section(
        "Against an earlier release, by graph",
        f"Each cell has this build / {release}. Times are nanoseconds a call, and sizes MiB.",
        table(["Graph", *(f"{kind.capitalize()}, {mode}" for kind in KINDS for mode in MODES),
               *COLUMNS.values()],
              ([graph, *(numbers(query_times(result, mode, kind))
                         for kind in KINDS for mode in MODES),
                *(numbers(other_figures(result, key), MIB if key == "bytes" else 1)
                  for key in COLUMNS)] for graph, result in done.items())))
