"""Runs the chosen parts, saves each result as it comes, and reports all saved results."""
import argparse
import json
import os
import platform
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .bench import Bench, Release, note
from .graphs import PAIRS, SETS, find_graph
from .parts import NEED_BINDINGS, PARTS, queries
from .parts.budgets import JOBS
from .peers import WRONG
from .processes import MEMORY, THREADS, Failure, run

ROOT = Path(__file__).resolve().parents[2]


def positive(word: str) -> float:
    if not 0 < float(word) < float("inf"):
        raise ValueError(word)
    return float(word)


def parse_arguments() -> Bench:
    parser = argparse.ArgumentParser(
        prog="bench/run", description="Builds reach, measures it and prints tables. "
        "docs/benchmark.md has the graphs, the rules and the form of a peer.")
    add = parser.add_argument
    add("--data", type=Path, nargs="+", metavar="DIR",
        default=[Path(folder)] if (folder := os.environ.get("REACH_DATA")) else [],
        help="folders with the files of real graphs, in them or in their graphs/ ($REACH_DATA)")
    add("--peers", dest="peer_paths", type=Path, nargs="+", default=[], metavar="PATH",
        help="a peer, a folder of peers, or the build folder of another release of reach")
    add("--repository", type=Path, metavar="DIR",
        help="for the part questions: a git repository, which is only read")
    add("--parts", nargs="*", choices=PARTS, metavar="PART", default=["queries"],
        help=f"of {', '.join(PARTS)} (queries); with none, only report what is saved")
    add("--graphs", nargs="+", metavar="GRAPH", default=list(SETS),
        help=f"the sets {', '.join(SETS)} (all three), a graph of these or in --data by its name, "
        "SHAPE:IDS:DEGREE, or a file")
    add("--methods", nargs="+", default=[], metavar="NAME", help="more methods to time")
    add("--rows", nargs="+", choices=JOBS, default=list(JOBS), metavar="ROW",
        help=f"for budgets, of {', '.join(JOBS)} (all)")
    add("--thorough", action="store_true",
        help="for budgets: also time GNU sort, queries, and a build without the page cache")
    add("--scale", type=positive, default=1, help="multiplies generated graphs and budgets (1)")
    add("--pairs", type=lambda word: max(2, int(word)), default=PAIRS, metavar="N",
        help="of each kind (%(default)s)")
    add("--seconds", type=positive, default=1, metavar="S",
        help="about how long to time one program on one case (%(default)s)")
    add("--time-limit", type=positive, default=90, metavar="S",
        help="for a peer or another method to build its index, and for a round (%(default)s)")
    add("--memory-limit", type=lambda word: int(positive(word) * 2**30), default="8", metavar="GIB",
        help="for a peer or another method (%(default)s)")
    add("--retry", action="store_true", help="run peers that were over a limit in an earlier run")
    add("--programs", type=Path, metavar="DIR", help="has reach and reach_bench, built")
    add("--work", type=Path, default=ROOT / "build-bench" / "work", metavar="DIR",
        help="for prepared cases and temporary files; on a disk (build-bench/work)")
    add("--out", type=Path, default=ROOT / "build-bench" / "results", metavar="DIR",
        help="for results.json, report.md and speed.svg (build-bench/results)")
    return parser.parse_args(namespace=Bench())


def build_programs(parts: list[str]) -> Path:
    bindings = not NEED_BINDINGS.isdisjoint(parts)
    folder = ROOT / "build-bench"
    note(f"building in {folder}")
    for command in (
            [ROOT / "tools" / "packages", "build", "bench", *["test"] * bindings],
            ["cmake", "-S", ROOT, "-B", folder, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release"],
            ["cmake", "--build", folder, "--target", "reach_command", "reach_bench",
             *["reach_python", "reach_extensions"] * bindings]):
        if subprocess.run(list(map(str, command)), stdout=sys.stderr, check=False).returncode != 0:
            raise Failure("the build failed")
    return folder


def executables(path: Path) -> list[Path]:
    files = sorted(path.iterdir()) if path.is_dir() else [path]
    found = [file.absolute() for file in files if file.is_file() and os.access(file, os.X_OK)]
    if not found:
        raise Failure(f"{path} is no executable and no folder that has one")
    return found


def set_up(bench: Bench) -> None:
    """Checks the options before minutes of other work, and finds or builds the programs."""
    for folder in bench.data:
        if not folder.is_dir():
            raise Failure(f"{folder} is no folder")
    bench.data = [path for folder in bench.data for path in (folder, folder / "graphs")]
    bench.work = bench.work.resolve()
    bench.graphs = [name for word in bench.graphs for name in SETS.get(word, [word])]
    for word in bench.graphs:
        find_graph(bench, word)
    bench.peers, bench.releases = {}, {}
    for path in bench.peer_paths:
        if (path / "reach").is_file():
            bench.releases[path.absolute().name] = Release(path.resolve())
        else:
            bench.peers |= {file.name: file for file in executables(path)}
    bench.ours = Release((bench.programs or build_programs(bench.parts)).resolve())
    sys.path.insert(0, str(bench.ours.folder / "python"))
    for folder in (bench.work, bench.out):
        folder.mkdir(parents=True, exist_ok=True)


def conditions(bench: Bench) -> str:
    """What results must have in common to stand in one report."""
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{run(bench.ours.reach('--version')).output.strip()} on "
            f"{model[1] if model else platform.machine()}, {THREADS} processors, "
            f"{MEMORY / 2**30:.0f} GiB, Linux {platform.release().split('-')[0]}; scale "
            f"{bench.scale:g}, {bench.pairs:,} pairs of each kind.")


def measure(bench: Bench, saved: dict[str, Any], path: Path) -> None:
    if saved.get("conditions", conditions(bench)) != conditions(bench):
        raise Failure(f"{path} holds results of {saved['conditions']} Give another --out.")
    saved["conditions"] = conditions(bench)

    def save() -> None:
        path.with_suffix(".new").write_text(json.dumps(saved, indent=1) + "\n")
        path.with_suffix(".new").replace(path)

    for name in bench.parts:
        results = saved["parts"].setdefault(name, {})
        saved["failures"].pop(name, None)
        try:
            with tempfile.TemporaryDirectory(prefix="run-", dir=bench.work) as scratch:
                bench.scratch = Path(scratch)
                for key, row in PARTS[name].measure(bench):
                    results[key] = row
                    note(f"{name}: {key} done")
                    save()
        except (Failure, ImportError) as failure:
            hint = "; start bench/run with a Python that has it" * isinstance(failure, ImportError)
            note(f"{name}: {failure}{hint}")
            saved["failures"][name] = f"{failure}{hint}"
        save()


def failures(saved: dict[str, Any]) -> Iterator[tuple[str, bool]]:
    """Each failure, and whether it is fatal. A program may exceed a limit, but not be wrong."""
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
    text = f"# Benchmark\n\n{saved['conditions']}\n" + "".join(
        part.describe(saved["parts"].get(name, {})) for name, part in PARTS.items())
    if lines := "".join(f"- {line}\n" for line, _ in failures(saved)):
        text += f"\n## What gave no result\n\n{lines}"
    chart = queries.chart(saved["parts"].get("queries", {}))
    for name, content in (("report.md", text), ("speed.svg", chart)):
        if content:
            (folder / name).write_text(content, encoding="utf-8")
            note(f"wrote {folder / name}")
    print(text, end="")


def main() -> int:
    bench = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    path = bench.out / "results.json"
    try:
        fresh = bench.parts and not path.exists()
        saved = {"parts": {}, "failures": {}} if fresh else json.loads(path.read_text())
        if bench.parts:
            set_up(bench)
            measure(bench, saved, path)
        publish(saved, bench.out)
    except (Failure, OSError, json.JSONDecodeError) as error:
        note(f"bench/run: {error}")
        return 2
    except KeyboardInterrupt:
        note(f"bench/run: interrupted; what was finished is in {path}")
        return 130
    return 1 if any(is_fatal for _, is_fatal in failures(saved)) else 0
