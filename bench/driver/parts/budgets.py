"""Builds within a memory budget and on many threads, beside any other releases."""
import filecmp
import re
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from ..bench import Bench, Release
from ..disk import device_counts, load_into_cache, memory_cgroup, sequential_seconds
from ..graphs import Shape, text_graphs
from ..peers import Program, time_programs
from ..processes import MEMORY, THREADS, Failure, Figures, Outcome, pipeline, run
from ..report import MIB, Results, Row, Rows, ratio, table
from ..timing import repeat

LEAST_BUDGET = 64 * MIB
PAGE_CACHE = 32 * MIB  # What the cgroup allows above the budget.
RELEASE = "release "
MANY_THREADS = 64


@dataclass
class Job:
    source: Shape | str  # A string names a graph in --data.
    mebibytes: int | None = None  # None for the default budget.
    flags: tuple[str, ...] = ()
    urls: bool = False
    uncached: bool = False  # Whether the graph is also built with almost no page cache.
    in_means: bool = True

    def budget(self, bench: Bench) -> int:
        if not self.mebibytes:
            return MEMORY // 2
        scale = bench.scale if isinstance(self.source, Shape) else 1
        return max(LEAST_BUDGET, int(self.mebibytes * scale) * MIB)

    def options(self, bench: Bench) -> list[str]:
        memory = ["--memory", f"{self.budget(bench) // MIB}M"] if self.mebibytes else []
        return [*self.flags, *memory]


PAIR_KINDS = {"uniform": (), "positive": ("positive",)}
JOBS = {
    "web": Job(Shape("web", 2**22, 8), 192),
    "web-lean": Job(Shape("web", 2**22, 8), 192, ("--lean",)),
    "random": Job(Shape("random", 10**6, 32), 128),
    "deep": Job(Shape("deep", 2 * 10**6, 8), 128),
    "citation": Job(Shape("citation", 8 * 10**6, 3), 64, uncached=True),
    "path": Job(Shape("path", 10**7, 1), 64),
    "ring": Job(Shape("ring", 10**7, 1), 64),
    "web-urls": Job(Shape("web", 2**21, 8), 64, urls=True),
    "ncbi-taxonomy": Job("ncbi-taxonomy"),
    "go-relations": Job("go-relations"),
    "git-commits": Job("git-commits"),
    "circuit-netcard": Job("circuit-netcard"),
    "subway-week": Job("subway-week"),
    "git-objects": Job("git-objects"),
    "git-objects-256": Job("git-objects", 256, in_means=False),
}


def build_figures(build: Outcome, index: Path) -> Row:
    """What a build took, as the system counted and as the build's own summary says."""
    figures: Row = {"build_s": build.elapsed, "peak_bytes": build.peak_bytes,
                    "bytes": index.stat().st_size}
    # Only these lines are read, since the notes in other lines may use the same words.
    summary = "\n".join(re.findall(r".*(?:components?;|spilled,).*", build.errors))
    for key, words in (("vertices", "vert"), ("edges", "edge")):
        if not (count := re.search(rf"(\d[\d,]*) {words}", summary)):
            raise Failure(f"the summary of the build has no count of {key}")
        figures[key] = int(count[1].replace(",", ""))
    for key, words in (("spilled_bytes", "spilled"), ("scratch_bytes", "of scratch")):
        size = re.search(rf"([\d.]+) ([KMGT]?)i?B {words}", summary)
        figures[key] = float(size[1]) * 1024 ** " KMGT".index(size[2] or " ") if size else 0
    return figures


def thread_figures(profile: Path) -> Figures:
    """Sums up the rows that REACH_PROFILE wrote: a stage, how many threads could share some
    processor time, and that time."""
    rows = [(int(threads), float(seconds)) for _, threads, seconds
            in (line.split("\t") for line in profile.read_text().splitlines())]
    total = sum(seconds for _, seconds in rows)
    return {"serial": sum(seconds for threads, seconds in rows if threads == 1) / total,
            "two_way": sum(seconds for threads, seconds in rows if threads == 2) / total,
            **{f"speed_up_{cores}": total / sum(seconds / min(threads, cores)
                                                for threads, seconds in rows)
               for cores in (16, MANY_THREADS)}}


def uncached_build(bench: Bench, job: Job, edges: Path, index: Path) -> Figures:
    limit = job.budget(bench) + PAGE_CACHE
    load_into_cache(edges)  # Outside the cgroup, so that the device does not read the edges.
    with memory_cgroup(limit) as prefix:
        before = device_counts(index.parent)
        build = run([*prefix, *bench.ours.reach("build", edges, "-o", index, *job.options(bench))])
        io = {key: count - before[key] for key, count in device_counts(index.parent).items()}
        return {"Limit": limit / MIB, "Time, s": build.elapsed,
                "dd, s": sequential_seconds(prefix, index.parent, io),
                "Read": io["read_bytes"] / MIB, "Written": io["written_bytes"] / MIB,
                "KiB a read": io["read_bytes"] / 1024 / max(1, io["reads"]),
                "KiB a write": io["written_bytes"] / 1024 / max(1, io["writes"])}


def time_queries(bench: Bench, job: Job, edges: Path, *indexes: Path) -> Row:
    """Times single queries on uniform and on positive pairs. Text names are found by text."""
    source = job.source.scaled(bench.scale) if isinstance(job.source, Shape) else job.source
    key, count = f"{source}{'-urls' * job.urls}", max(1, bench.pairs // 5)
    names = [bench.work / f"names-{key}.txt"] * (job.urls or isinstance(source, str))
    pairs = {kind: bench.cached_output(f"{kind}-{key}-{count}.txt", pipeline(
        ["cat", edges], *(bench.ours.instrument("number", file) for file in names),
        bench.ours.instrument("uniform", "/dev/stdin", count, *words)))
        for kind, words in PAIR_KINDS.items()}
    mode = "single-names" if names else "single"
    return time_programs(bench, [Program(index.stem, bench.ours.instrument(
        "peer", mode, index, *names)) for index in indexes], pairs)


def measure_job(bench: Bench, job: Job, edges: Path, folder: Path) -> Row:
    def fastest(output: Path, program: Callable[[], Outcome]) -> Outcome:
        def once() -> Outcome:
            output.unlink(missing_ok=True)
            load_into_cache(edges)
            return program()
        return min(repeat(2 * bench.seconds, once), key=lambda outcome: outcome.elapsed)

    def build(index: Path, *options: str, release: Release = bench.ours) -> Outcome:
        profile = index.with_suffix(".profile")
        profile.unlink(missing_ok=True)
        command = release.reach("build", edges, "-o", index, *options)
        return fastest(index, lambda: run(["env", f"REACH_PROFILE={profile}", *command], peak=True))

    def compare(index: Path, threads: str) -> None:
        if not filecmp.cmp(index, other, shallow=False):
            result.setdefault("failure", f"the index has other bytes when it is built on {threads}")

    def attempt(name: str, measurement: Callable[[], Figures]) -> None:
        """Adds the figures of a program whose failure leaves the rest of the row valid."""
        try:
            result["programs"][name] = measurement()
        except Failure as failure:
            result["programs"][name] = {"failure": str(failure)}

    tight, ample, other = (folder / f"{name}.reach" for name in ("tight", "ample", "other"))
    options = job.options(bench)
    usual = build(tight, *options)
    result = build_figures(usual, tight)
    result.update(budget=job.budget(bench), threads=THREADS, programs={},
                  serial=thread_figures(tight.with_suffix(".profile"))["serial"],
                  one_thread_s=build(other, *options, "--threads", "1").elapsed)
    compare(tight, "one thread")
    if job.mebibytes and job.in_means:
        usual = build(ample, *job.flags)
        result["ample_s"] = usual.elapsed
    if job.in_means:
        many = build(other, *job.flags, "--threads", str(MANY_THREADS))
        compare(ample if job.mebibytes else tight, f"{MANY_THREADS} threads")
        result["many"] = {"processor": many.processor / usual.processor,
                          **thread_figures(other.with_suffix(".profile"))}
    for name, peer in bench.releases.items():
        attempt(RELEASE + name, lambda: {"build_s": build(other, *options, release=peer).elapsed})
    if not bench.thorough:
        return result
    if job.mebibytes:
        result["programs"] |= time_queries(bench, job, edges, tight, *[ample] * job.in_means)
    if job.uncached:
        attempt("uncached", lambda: uncached_build(bench, job, edges, other))
    result["sort_s"] = fastest(other, lambda: run([
        "env", "LC_ALL=C", "sort", "-S", f"{job.budget(bench)}b", f"--parallel={THREADS}",
        "-T", folder, "-o", other, edges])).elapsed
    return result


def measure(bench: Bench) -> Rows:
    for name in bench.rows:
        job, edges = JOBS[name], bench.scratch / "edges.tsv"
        if isinstance(job.source, Shape):
            shape = job.source.scaled(bench.scale)
            run(bench.ours.instrument("generate", *shape.words, *["urls"] * job.urls), output=edges)
        elif found := dict(text_graphs(bench, job.source)):
            edges = found[job.source]
        else:
            continue
        with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
            try:
                yield name, measure_job(bench, job, edges, Path(folder))
            except Failure as failure:
                yield name, {"failure": str(failure)}


def time_row(result: Row) -> Row:
    seconds = float(result["build_s"])
    return {"Vertices": result["vertices"], "Edges": result["edges"],
            "Budget": result["budget"] // MIB, "Peak": result["peak_bytes"] / MIB,
            "Scratch": result["scratch_bytes"] / MIB, "Time, s": seconds,
            **{f"÷ {name.removeprefix(RELEASE)}": ratio(seconds, program.get("build_s"))
               for name, program in result["programs"].items() if name.startswith(RELEASE)},
            **({"÷ sort": seconds / result["sort_s"]} if "sort_s" in result else {}),
            "÷ one thread": seconds / result["one_thread_s"], "Serial, %": 100 * result["serial"]}


def many_threads_row(many: Figures) -> Row:
    return {"Serial, %": 100 * many["serial"], "Two-way, %": 100 * many["two_way"],
            "Processor time ÷ usual": many["processor"], "Speed-up, 16 cores": many["speed_up_16"],
            f"Speed-up, {MANY_THREADS} cores": many[f"speed_up_{MANY_THREADS}"]}


def size_row(result: Row) -> Row:
    row = {"Index": result["bytes"] / MIB, "Ample build, s": result.get("ample_s"),
           "Written, B an edge": result["spilled_bytes"] / result["edges"]}
    for kind in PAIR_KINDS:
        tight, ample = (result["programs"].get(name, {}).get(kind, {}).get("ns")
                        for name in ("tight", "ample"))
        if tight is not None:
            row |= {f"{kind.title()}, ns": tight, f"{kind.title()} ÷ ample": ratio(tight, ample)}
    return row


def with_means(rows: dict[str, Row]) -> dict[str, Row]:
    """Adds a row with the geometric mean of each column's positive floats."""
    columns: dict[str, list[float]] = {}
    for row in (rows[name] for name in rows if JOBS[name].in_means):
        for heading, value in row.items():
            if isinstance(value, float) and value > 0:
                columns.setdefault(heading, []).append(value)
    means = {heading: geometric_mean(values) for heading, values in columns.items()}
    return rows | {"Geometric mean": means} if means else rows


def describe(results: Results) -> str:
    done = {name: results[name] for name in JOBS if "one_thread_s" in results.get(name, {})}
    times = with_means({name: time_row(result) for name, result in done.items()})
    threads = max((result["threads"] for result in done.values()), default=1)
    return "".join((
        table("Builds within a budget", f"Elapsed time on {threads} threads, and that time over a "
              "rival's. The serial share is the processor time that only one thread can do. Means "
              "are geometric, and leave out git-objects-256, and cells with 0 or a dash.", times),
        table(f"Builds on {MANY_THREADS} threads", "All have the default budget. Two-way time is "
              f"what only two threads can share. The usual build has {threads} threads. The "
              "speed-ups over one core are predictions from the threads that could share each "
              "second, and ignore the limits of memory and disk.",
              with_means({name: many_threads_row(result["many"])
                          for name, result in done.items() if "many" in result})),
        table("Sizes and queries after those builds", "Sizes are in MiB. An ample build has the "
              "default budget. Queries are single.",
              with_means({name: size_row(result) for name, result in done.items()})),
        table("A build without the page cache", "A cgroup limits the build and its page cache "
              "together. Sizes are in MiB, as the device counted them.",
              {name: row for name, result in done.items()
               if "Limit" in (row := result["programs"].get("uncached", {}))})))
