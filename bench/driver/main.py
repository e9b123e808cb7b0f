"""Runs the chosen parts, saves each result as it comes, and reports on all that are saved."""
import argparse
import json
import os
import platform
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .bench import Bench, note
from .graphs import GRAPHS, PAIRS, source_of
from .parts import PARTS
from .parts.budgets import ROWS
from .processes import Failure, run
from .race import WRONG
from .report import Report, table

ROOT = Path(__file__).resolve().parents[2]


def positive(word: str) -> float:
    if not 0 < float(word) < float("inf"):
        raise ValueError(word)
    return float(word)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench/run", description="Builds reach, measures it and prints tables. "
        "docs/benchmark.md has the graphs, the rules and the form of a peer.")
    add = parser.add_argument
    add("--data", type=Path, metavar="DIR", default=os.environ.get("REACH_DATA") or None,
        help="the folder of the real graphs, or one that has them in graphs/ ($REACH_DATA)")
    add("--peers", type=Path, nargs="+", default=[], metavar="PATH",
        help="peers, or a folder in which every executable is one")
    add("--parts", nargs="*", choices=PARTS, metavar="PART",
        default=[name for name, part in PARTS.items() if part.by_default],
        help=f"of {', '.join(PARTS)} (all but the last); with none, only report what is saved")
    add("--graphs", nargs="+", metavar="GRAPH", default=list(GRAPHS),
        help=f"of {', '.join(GRAPHS)} (all), or SHAPE:IDS:DEGREE, or a file")
    add("--methods", nargs="*", metavar="NAME", help="the methods to time (all)")
    add("--hard-graph", default="random-5", metavar="GRAPH", help="for sizes (%(default)s)")
    add("--rows", nargs="+", choices=ROWS, default=list(ROWS), metavar="ROW",
        help=f"for budgets, of {', '.join(ROWS)} (all)")
    add("--scale", type=positive, default=1, help="multiplies generated graphs and budgets (1)")
    add("--pairs", type=int, default=PAIRS, metavar="N", help="of each kind (%(default)s)")
    add("--seconds", type=positive, default=1, metavar="S",
        help="about how long to time one program on one case (%(default)s)")
    add("--time-limit", type=positive, default=90, metavar="S",
        help="for a peer or another method to build its index, and for a round (%(default)s)")
    add("--memory-limit", type=positive, default=4, metavar="GIB",
        help="for a peer or another method (%(default)s)")
    add("--retry", action="store_true", help="run peers that were over a limit in an earlier run")
    add("--programs", type=Path, metavar="DIR", help="has reach and reach_bench, built")
    add("--work", type=Path, default=ROOT / "build-bench" / "work", metavar="DIR",
        help="for prepared cases and temporary files; on a disk (build-bench/work)")
    add("--out", type=Path, default=ROOT / "build-bench" / "results", metavar="DIR",
        help="for results.json, report.md and the charts (build-bench/results)")
    return parser.parse_args()


def build_programs() -> Path:
    folder = ROOT / "build-bench"
    note(f"building in {folder}")
    for command in (
            [ROOT / "tools" / "packages", "build", "bench"],
            ["cmake", "-S", ROOT, "-B", folder, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release"],
            ["cmake", "--build", folder, "--target", "reach_command", "reach_bench"]):
        if subprocess.run(list(map(str, command)), stdout=sys.stderr, check=False).returncode != 0:
            raise Failure("the build failed")
    return folder


def executables(path: Path) -> list[Path]:
    files = sorted(path.iterdir()) if path.is_dir() else [path]
    found = [file.absolute() for file in files if file.is_file() and os.access(file, os.X_OK)]
    if not found:
        raise Failure(f"{path} is no executable and no folder that has one")
    return found


def set_up(arguments: argparse.Namespace, scratch: Path) -> Bench:
    data = arguments.data
    if data and not data.is_dir():
        raise Failure(f"{data} is no folder")
    bench = Bench(
        programs=(arguments.programs or build_programs()).resolve(), work=scratch.parent,
        scratch=scratch, data=data / "graphs" if data and (data / "graphs").is_dir() else data,
        peers={file.name: file for path in arguments.peers for file in executables(path)},
        graphs=arguments.graphs, methods=[], hard_graph=arguments.hard_graph,
        rows=arguments.rows, scale=arguments.scale, pairs=max(2, arguments.pairs),
        seconds=arguments.seconds, time_limit=float(arguments.time_limit),
        memory_limit=int(arguments.memory_limit * 2**30), retry=arguments.retry)
    known = bench.known_methods()
    bench.methods = known if arguments.methods is None else arguments.methods
    if unknown := set(bench.methods) - set(known):
        raise Failure(f"there is no method {min(unknown)}; there are {', '.join(known)}")
    for name in (*bench.graphs, bench.hard_graph):
        source_of(bench, name)  # A slip of the pen should not surface after minutes.
    return bench


def conditions(bench: Bench) -> str:
    """What results must have in common to stand in one report."""
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (f"{run(bench.reach('--version')).output.strip()} on "
            f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} "
            f"processors, {memory:.0f} GiB, Linux {platform.release().split('-')[0]}; scale "
            f"{bench.scale:g}, {bench.pairs:,} pairs of each kind.")


def measure(bench: Bench, names: list[str], saved: dict[str, Any], path: Path) -> None:
    if saved.get("conditions", conditions(bench)) != conditions(bench):
        raise Failure(f"{path} holds results of {saved['conditions']} Give another --out.")
    saved["conditions"] = conditions(bench)

    def save() -> None:
        path.with_suffix(".new").write_text(json.dumps(saved, indent=1) + "\n")
        path.with_suffix(".new").replace(path)

    for name in names:
        results = saved["parts"].setdefault(name, {})
        saved["failures"].pop(name, None)
        start = time.monotonic()
        try:
            for key, result in PARTS[name].measure(bench):
                note(f"{name}: {key} done at {time.monotonic() - start:.0f} s")
                results[key] = result
                save()
        except Failure as failure:
            note(f"{name}: {failure}")
            saved["failures"][name] = str(failure)
        save()


def failures(saved: dict[str, Any]) -> Iterator[tuple[str, bool]]:
    """Each failure, and whether it spoils the run: a program may be over a limit, but not wrong."""
    for name, failure in saved["failures"].items():
        yield f"{name} stopped: {failure}", True
    for name, results in saved["parts"].items():
        for key, result in results.items():
            if "failure" in result:
                yield f"{name}, {key}: {result['failure']}", True
            for who, program in result.get("programs", {}).items():
                if "failure" in program:
                    yield f"{name}, {key}, {who}: {program['failure']}", WRONG in program["failure"]


def publish(saved: dict[str, Any], folder: Path) -> None:
    report = Report()
    for name, part in PARTS.items():
        if saved["parts"].get(name):
            part.describe(saved["parts"][name], report)
    if lines := [f"- {line}" for line, _ in failures(saved)]:
        report.section("What gave no result", "\n".join(lines))
    targets = table(["Measure", "Target", "Measured", ""], report.targets, labels=2)
    text = "\n\n".join(("# Benchmark", saved["conditions"], *([targets] if report.targets else []),
                        *report.sections))
    for name, content in {"report.md": text + "\n", **report.charts}.items():
        (folder / name).write_text(content, encoding="utf-8")
        note(f"wrote {folder / name}")
    print(text)


def main() -> int:
    arguments = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    path = arguments.out / "results.json"
    try:
        fresh = arguments.parts and not path.exists()
        saved = {"parts": {}, "failures": {}} if fresh else json.loads(path.read_text())
        if arguments.parts:
            for folder in (arguments.work, arguments.out):
                folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix="run-", dir=arguments.work.resolve()) as name:
                measure(set_up(arguments, Path(name)), arguments.parts, saved, path)
        publish(saved, arguments.out)
    except (Failure, OSError, json.JSONDecodeError) as error:
        note(f"bench/run: {error}")
        return 2
    except KeyboardInterrupt:
        note(f"bench/run: interrupted; what was finished is in {path}")
        return 130
    return 1 if any(spoils for _, spoils in failures(saved)) else 0
