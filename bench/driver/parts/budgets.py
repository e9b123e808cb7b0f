"""Builds within a budget, beside an earlier release and GNU sort; and the largest build."""
import filecmp
import itertools
import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from ..bench import Bench, Build, Release, note
from ..disk import device_counts, memory_cgroup, sequential_seconds, space_taken
from ..graphs import KINDS, Shape, find_graph, note_missing, unpacked
from ..processes import Command, Failure, Figures, pipeline, run, started
from ..report import MIB, MISSING, Report, Results, number, table, time_cell
from ..timing import ROUNDS, Program, index_program, time_programs

LEAST_BUDGET = 64 * MIB
DEFAULT_BUDGET = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
PAGE_CACHE = 32 * MIB  # What the cgroup allows above the budget.
THREADS = len(os.sched_getaffinity(0))
Result = dict[str, Any]


@dataclass
class Row:
    source: Shape | str  # A string names a graph in --data.
    mebibytes: int | None = None  # None for the default budget.
    lean: bool = False
    urls: bool = False
    uncached: bool = False  # Whether it is also built with next to no page cache.
    in_means: bool = True

    def budget(self, bench: Bench) -> int:
        if not self.mebibytes:
            return DEFAULT_BUDGET
        scale = bench.scale if isinstance(self.source, Shape) else 1
        return max(LEAST_BUDGET, int(self.mebibytes * scale) * MIB)

    def options(self, bench: Bench, *, ample: bool = False) -> list[str]:
        memory = ["--memory", f"{self.budget(bench) // MIB}M"]
        return [*(memory if self.mebibytes and not ample else []), *(["--lean"] * self.lean)]


# Rows with the same edges are neighbours, so that they share a file.
ROWS = {
    "web": Row(Shape("web", 2**22, 8), 192),
    "web-lean": Row(Shape("web", 2**22, 8), 192, lean=True),
    "random": Row(Shape("random", 10**6, 32), 128),
    "deep": Row(Shape("deep", 2 * 10**6, 8), 128),
    "citation": Row(Shape("citation", 8 * 10**6, 3), 64, uncached=True),
    "path": Row(Shape("path", 10**7, 1), 64),
    "ring": Row(Shape("ring", 10**7, 1), 64),
    "web-urls": Row(Shape("web", 2**21, 8), 64, urls=True),
    "ncbi-taxonomy": Row("ncbi-taxonomy"),
    "go-relations": Row("go-relations"),
    "git-commits": Row("git-commits"),
    "git-objects": Row("git-objects"),
    "git-objects-256": Row("git-objects", 256, in_means=False),
}
BILLION_SHAPE = Shape("citation", 10**8, 10)
BILLION = Row(BILLION_SHAPE, 4096)


def build_figures(build: Build, budget: int) -> Result:
    """What the build took: by the system's count, and by its own summary."""
    figures: Result = {**build.figures(), "budget": budget, "peak_bytes": build.peak_bytes,
                       "summary": build.outcome.errors}
    # Only these lines are read, since the notes in the others may use the same words.
    summary = "\n".join(re.findall(r".*(?:components?;|spilled,).*", build.outcome.errors))
    for key, words in (("vertices", "vert"), ("edges", "edge")):
        if not (count := re.search(rf"(\d[\d,]*) {words}", summary)):
            raise Failure(f"the summary of the build has no count of {key}")
        figures[key] = int(count[1].replace(",", ""))
    for key, words in (("spilled_bytes", "spilled"), ("scratch_bytes", "of scratch")):
        size = re.search(rf"([\d.]+) ([KMGT]?)i?B {words}", summary)
        figures[key] = float(size[1]) * 1024 ** " KMGT".index(size[2] or " ") if size else 0
    return figures


@dataclass
class EdgeFile:
    """A plain file of edges, and the programs that are timed on it."""
    bench: Bench
    path: Path
    folder: Path  # For what the programs write.
    ample_builds: dict[bool, Build] = field(default_factory=dict)  # By whether they are lean.
    sort_seconds: dict[int, float] = field(default_factory=dict)  # By budget.

    def cache(self) -> None:
        """So that no program pays for reading the file from the disk, or for another's writes."""
        run(["cat", self.path], output=Path(os.devnull))
        os.sync()

    def wants_another(self, times: list[float], output: Path) -> bool:
        """Whether a program with these times so far is to run again. If so, prepares that."""
        if len(times) == ROUNDS or sum(times) > 2 * self.bench.seconds:
            return False
        output.unlink(missing_ok=True)
        self.cache()
        return True

    def build(self, name: str, options: Command, release: Release | None = None) -> Build:
        index = self.folder / name
        builds: list[Build] = []
        while self.wants_another([build.outcome.seconds for build in builds], index):
            builds.append(self.bench.build(self.path, index, options, release=release))
        return min(builds, key=lambda build: build.outcome.seconds)

    def ample(self, row: Row) -> Build:
        if row.lean not in self.ample_builds:
            options = row.options(self.bench, ample=True)
            self.ample_builds[row.lean] = self.build(f"ample-{row.lean}.reach", options)
        return self.ample_builds[row.lean]

    def sort(self, budget: int) -> float:
        if budget not in self.sort_seconds:
            output = self.folder / "sorted"
            times: list[float] = []
            while self.wants_another(times, output):
                times.append(run(["env", "LC_ALL=C", "sort", "-S", f"{budget}b",
                                  f"--parallel={THREADS}", "-T", self.folder, "-o", output,
                                  self.path]).seconds)
            output.unlink()
            self.sort_seconds[budget] = min(times)
        return self.sort_seconds[budget]

    def earlier(self, row: Row) -> Figures:
        build = self.build("earlier.reach", row.options(self.bench), self.bench.earlier)
        figures = build.figures()
        build.index.unlink()
        return figures

    def uncached(self, row: Row) -> Figures:
        limit = row.budget(self.bench) + PAGE_CACHE
        self.cache()  # Outside the cgroup, so that the device does not read the edges.
        with memory_cgroup(limit) as prefix:
            before = device_counts(self.folder)
            build = self.bench.build(self.path, self.folder / "uncached.reach",
                                     row.options(self.bench), prefix=prefix)
            counts = {key: count - before[key] for key, count in device_counts(self.folder).items()}
            build.index.unlink()
            return {"limit": limit, "build_s": build.outcome.seconds, **counts,
                    "sequential_s": sequential_seconds(prefix, self.folder, counts)}


def edge_file(bench: Bench, row: Row, folder: Path) -> EdgeFile | None:
    """None for a real graph that is not in --data."""
    if isinstance(row.source, Shape):
        shape = row.source.scaled(bench.scale)
        command = bench.ours.instrument("generate", *shape.words, *(["urls"] * row.urls))
    elif (graph := find_graph(bench, row.source)) and graph.is_named:
        if graph.text.suffix == ".tsv":
            return EdgeFile(bench, graph.text, folder)
        command = unpacked(graph.text)
    else:
        note_missing(row.source)
        return None
    run(command, output=folder / "edges.tsv")
    return EdgeFile(bench, folder / "edges.tsv", folder)


def names_of(bench: Bench, graph: str) -> Path:
    """The name of each id in the pairs of a real graph."""
    return bench.work / f"names-{graph}.txt"


def uniform_pairs(bench: Bench, row: Row, edges: Path) -> Path:
    instrument = bench.ours.instrument
    count = max(1, bench.pairs // 5)
    if isinstance(row.source, Shape):
        shape = row.source.scaled(bench.scale)
        key, stages = str(shape), [instrument("generate", *shape.words)]
    else:
        key = row.source
        stages = [["cat", edges], instrument("number", names_of(bench, key))]
    return bench.cached_output(f"uniform-{key}-{count}.txt",
                               pipeline(*stages, instrument("uniform", "/dev/stdin", count)))


def time_queries(edges: EdgeFile, row: Row, indexes: Mapping[str, Path]) -> Result:
    bench = edges.bench
    mode = "single-urls" if row.urls else "single"
    names = []
    if isinstance(row.source, str):
        mode, names = "single-names", [names_of(bench, row.source)]
    programs = [Program(name, bench.ours.instrument("peer", mode, index, *names))
                for name, index in indexes.items()]
    return time_programs(bench, programs, {"uniform": uniform_pairs(bench, row, edges.path)})


def attempt(name: str, measurement: Callable[[], Figures]) -> Result:
    """The figures of a program whose failure leaves the rest of the row standing."""
    try:
        return {name: measurement()}
    except Failure as failure:
        note(f"  {name}: {failure}")
        return {name: {"failure": str(failure)}}


def measure_row(edges: EdgeFile, row: Row) -> Result:
    bench = edges.bench
    options = row.options(bench)
    build = edges.build("tight.reach", options) if row.mebibytes else edges.ample(row)
    result = build_figures(build, row.budget(bench))
    result.update(threads=THREADS, programs={})

    serial = edges.build("serial.reach", [*options, "--threads", 1])
    result["one_thread_s"] = serial.outcome.seconds
    if not filecmp.cmp(build.index, serial.index, shallow=False):
        result["failure"] = "the index has other bytes when it is built on one thread"
    serial.index.unlink()

    if row.mebibytes:
        ample = edges.ample(row)
        result["ample_s"] = ample.outcome.seconds
        result["programs"] = time_queries(edges, row, {"tight": build.index, "ample": ample.index})
        build.index.unlink()
        edges.ample_builds.pop(row.lean).index.unlink()
    if bench.earlier:
        result["programs"] |= attempt("earlier", lambda: edges.earlier(row))
    if row.uncached:
        result["programs"] |= attempt("uncached", lambda: edges.uncached(row))
    return {**result, "sort_s": edges.sort(row.budget(bench))}


def measure(bench: Bench) -> Iterator[tuple[str, Result]]:
    chosen = (name for name in ROWS if name in bench.rows)
    for _, group in itertools.groupby(chosen, lambda name: (ROWS[name].source, ROWS[name].urls)):
        names = list(group)
        with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
            if not (edges := edge_file(bench, ROWS[names[0]], Path(folder))):
                continue
            for name in names:
                try:
                    yield name, measure_row(edges, ROWS[name])
                except Failure as failure:
                    yield name, {"failure": str(failure)}


def streamed_pairs(bench: Bench, shape: Shape) -> dict[str, Path]:
    both = bench.cached_output(f"streamed-{shape}-{bench.pairs}.txt",
                               bench.ours.instrument("stream", *shape.words, bench.pairs))
    lines = both.read_text().splitlines(keepends=True)
    files = {kind: bench.scratch / f"{kind}.txt" for kind in KINDS}
    files["positive"].write_text("".join(lines[:bench.pairs]))
    files["negative"].write_text("".join(lines[bench.pairs:]))
    return files


def measure_billion(bench: Bench) -> Iterator[tuple[str, Result]]:
    shape = BILLION_SHAPE.scaled(bench.scale)
    pairs = streamed_pairs(bench, shape)
    generate = bench.ours.instrument("generate", *shape.words)
    with space_taken(bench.scratch) as space, \
            started(generate, stdout=subprocess.PIPE) as generator:
        assert generator.stdout
        build = bench.build(generator.stdout, bench.scratch / "billion.reach",
                            BILLION.options(bench))
        if generator.wait() != 0:
            raise Failure("the generator failed")
    result = build_figures(build, BILLION.budget(bench))
    result["disk_bytes"] = max(space)
    result["programs"] = time_programs(
        bench, [index_program(bench.ours, "tight", "single", build.index)], pairs)
    build.index.unlink()
    yield "citation-billion", result


def ratio(above: float | None, below: float | None) -> float | None:
    return above / below if above is not None and below else None


def program_figure(result: Result, program: str, key: str) -> Any:
    return result["programs"].get(program, {}).get(key)


def query_ns(result: Result, program: str) -> float | None:
    return (program_figure(result, program, "uniform") or {}).get("ns")


def serial_percent(of_one_thread: float | None, threads: int) -> float | None:
    """By Amdahl's law, n threads take s + (1 - s) / n of one thread's time."""
    if of_one_thread is None or threads == 1:
        return None
    return 100 * min(1, max(0, (of_one_thread * threads - 1) / (threads - 1)))


def figures_of(result: Result) -> dict[str, float | None]:
    """The figures of a row, by the heads of their columns."""
    seconds = result["build_s"]
    tight, ample = query_ns(result, "tight"), query_ns(result, "ample")
    return {"Time, s": seconds,
            "÷ earlier": ratio(seconds, program_figure(result, "earlier", "build_s")),
            "÷ sort": seconds / result["sort_s"],
            "÷ one thread": seconds / result["one_thread_s"],
            "Peak": result["peak_bytes"] / MIB,
            "Written, B an edge": result["spilled_bytes"] / result["edges"],
            "Scratch": result["scratch_bytes"] / MIB,
            "Index": result["bytes"] / MIB,
            "Ample build, s": result.get("ample_s"),
            "Query, ns": tight, "After ample, ns": ample, "÷ ample": ratio(tight, ample)}


def describe_uncached(done: Results, report: Report) -> None:
    rows = [[name, number(io["limit"], MIB), number(io["build_s"]), number(result["build_s"]),
             number(io["sequential_s"]), number(io["read_bytes"], MIB),
             number(io["written_bytes"], MIB), number(ratio(io["read_bytes"], io["reads"]), 1024),
             number(ratio(io["written_bytes"], io["writes"]), 1024)]
            for name, result in done.items()
            if "limit" in (io := result["programs"].get("uncached", {}))]
    if rows:
        report.section(
            "A build without the page cache",
            "A cgroup limits the build and its page cache together. Sizes are MiB, as the device "
            "counted them. dd writes and reads as many bytes in order, under the same limit.",
            table(["Graph", "Limit", "Time, s", "Cached, s", "dd, s", "Read", "Written",
                   "KiB a read", "KiB a write"], rows))


def describe(results: Results, report: Report) -> None:
    done = {name: results[name] for name in ROWS if "sort_s" in results.get(name, {})}
    if not done:
        return
    threads = next(iter(done.values()))["threads"]
    figures = {name: figures_of(result) for name, result in done.items()}
    counted = [row for name, row in figures.items() if ROWS[name].in_means]
    if counted:
        columns = {head: [value for row in counted if (value := row[head])] for head in counted[0]}
        figures["Geometric mean"] = {head: geometric_mean(values) if values else None
                                     for head, values in columns.items()}
    for row in figures.values():
        row["Serial, %"] = serial_percent(row["÷ one thread"], threads)
    counts = {name: {"Vertices": f"{result['vertices']:,}", "Edges": f"{result['edges']:,}",
                     "Budget": f"{result['budget'] // MIB:,}"} for name, result in done.items()}

    def columns_of(*heads: str) -> str:
        """A table of the rows that have any of these figures."""
        return table(["Graph", *heads],
                     ([name, *(number(row[head]) if head in row
                               else counts.get(name, {}).get(head, "") for head in heads)]
                      for name, row in figures.items() if any(row.get(head) for head in heads)))

    left_out = "".join(f"{name} and " for name in done if not ROWS[name].in_means)
    report.section(
        "Builds within a budget",
        f"The time on {threads} threads, over that of the earlier release, of GNU sort and of one "
        f"thread. A mean leaves out {left_out}cells with 0 or {MISSING}.",
        columns_of("Vertices", "Edges", "Time, s", "÷ earlier", "÷ sort", "÷ one thread",
                   "Serial, %"),
        "MiB of memory, of the scratch file at its peak and of the index; and all that was written "
        "to the scratch file.",
        columns_of("Budget", "Peak", "Scratch", "Index", "Written, B an edge"),
        "Single queries on uniform pairs, beside those after a build with the default budget.",
        columns_of("Ample build, s", "Query, ns", "After ample, ns", "÷ ample"))
    describe_uncached(done, report)


def describe_billion(results: Results, report: Report) -> None:
    report.section(
        "The largest build, from a pipe",
        "Sizes are MiB. Disk is the peak of the scratch file and the index together.",
        table(["Graph", "Vertices", "Edges", "Time, s", "Budget", "Peak", "Index", "Disk"],
              ([name, f"{result['vertices']:,}", f"{result['edges']:,}", number(result["build_s"]),
                f"{result['budget'] // MIB:,}",
                *(number(result[key], MIB) for key in ("peak_bytes", "bytes", "disk_bytes"))]
               for name, result in results.items())),
        "Bytes an edge of the scratch file, and nanoseconds a single query.",
        table(["Graph", "Scratch at its peak", "Written", "Positive", "Negative"],
              ([name, *(number(result[key], result["edges"])
                        for key in ("scratch_bytes", "spilled_bytes")),
                *(time_cell(result["programs"], "tight", kind) for kind in KINDS)]
               for name, result in results.items())))
