"""Times programs side by side: all build or open their index, and then their rounds alternate."""
import contextlib
import hashlib
import itertools
import os
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .bench import Bench, Release, note
from .processes import Command, Failure, Figures, OutOfTime, Server, stop
from .timing import ROUNDS

SLOW_NS = 10_000  # A slower program may get fewer pairs.
FIRST_PAIRS = 50  # The first round shows whether a program is slow.
MODES = ("single", "batch")
WRONG = "answers are wrong"


@dataclass
class Program:
    name: str
    command: Command = ()
    figures: Figures = field(default_factory=dict)
    is_peer: bool = False
    failure: str = ""


def single_and_batch(release: Release, index: Path, *via: str, prefix: str = "") -> list[Program]:
    return [Program(prefix + mode, release.instrument("peer", mode, index, *via)) for mode in MODES]


def start(bench: Bench, stack: contextlib.ExitStack, program: Program) -> Server:
    """Starts the program and waits for its index. A peer that ran out of time or memory on this
    graph in an earlier run, under the same limits, is not started again."""
    changed = Path(str(program.command[0])).stat().st_mtime_ns
    attempt = repr((program.command, changed, bench.time_limit, bench.memory_limit))
    record = bench.work / "over-limit" / hashlib.sha256(attempt.encode()).hexdigest()[:16]
    if record.exists() and not bench.retry:
        raise Failure(f"{record.read_text()} (in an earlier run)")
    record.unlink(missing_ok=True)
    server = Server(stack, program.command, bench.memory_limit if program.is_peer else None)
    try:
        program.figures |= server.receive(bench.time_limit, "ready")
    except Failure as failure:
        if program.is_peer and (isinstance(failure, OutOfTime) or str(failure) == "out of memory"):
            record.parent.mkdir(exist_ok=True)
            record.write_text(str(failure))
        raise
    del program.figures["ready"]
    server.pin()
    return server


@dataclass
class Series:
    """One program's rounds on one file of pairs."""
    bench: Bench
    program: Program
    server: Server
    lines: list[bytes]
    count: int = 0  # Pairs a round.
    times: list[float] = field(default_factory=list)

    def ask(self, first: int, count: int) -> float:
        path = self.bench.scratch / "round.txt"
        path.unlink(missing_ok=True)  # ext4 would write a truncated file to disk on closing.
        path.write_bytes(b"".join(itertools.islice(itertools.cycle(self.lines),
                                                   first, first + count)))
        self.server.send(os.fspath(path))
        figures = self.server.receive(self.bench.time_limit, "query_ns", "wrong")
        if figures["wrong"] > 0:
            raise Failure(f"{figures['wrong']:.0f} of {count} {WRONG}")
        if figures["query_ns"] <= 0:
            raise Failure("printed a time that is not positive")
        return figures["query_ns"]

    def warm_up(self) -> None:
        """Chooses the number of pairs in a round. These rounds do not count, since they also fault
        in the memory that the program allocates lazily."""
        asked = 0
        self.count = min(FIRST_PAIRS, len(self.lines))
        while self.count > 2 * asked:
            asked = self.count
            pace = self.ask(0, asked)
            affordable = max(10, int(self.bench.seconds / ROUNDS * 1e9 / pace))
            slow = pace > SLOW_NS
            self.count = min(affordable, len(self.lines)) if slow else len(self.lines)

    def step(self) -> None:
        if sum(self.times) * self.count < self.bench.seconds * 1e9:
            self.times.append(self.ask(len(self.times) * self.count, self.count))

    def result(self) -> Figures:
        # Partial rounds ask different pairs, and a median would drop the hard pairs.
        whole = self.count == len(self.lines)
        return {"ns": statistics.median(self.times) if whole else statistics.fmean(self.times),
                "least_ns": min(self.times), "most_ns": max(self.times), "rounds": len(self.times),
                "pairs": min(len(self.lines), self.count * len(self.times))}


def time_programs(bench: Bench, programs: Sequence[Program],
                  pairs: Mapping[str, Path]) -> dict[str, Any]:
    """For each program, its figures and either a result for each kind of pairs or its failure."""
    lines = {kind: path.read_bytes().splitlines(keepends=True) for kind, path in pairs.items()}
    all_series: list[tuple[str, Series]] = []
    with contextlib.ExitStack() as running:
        for program in (program for program in programs if not program.failure):
            try:
                with contextlib.ExitStack() as starting:
                    server = start(bench, starting, program)
                    running.push(starting.pop_all())
                all_series += [(kind, Series(bench, program, server, lines[kind]))
                               for kind in pairs]
            except Failure as failure:
                program.failure = str(failure)
        for action in [Series.warm_up] + [Series.step] * ROUNDS:
            for _, series in all_series:
                try:
                    if not series.program.failure:
                        action(series)
                except Failure as failure:
                    series.program.failure = str(failure)
                    stop(series.server.process)

    results: dict[str, Any] = {program.name: dict(program.figures) for program in programs}
    for kind, series in all_series:
        if not series.program.failure:
            results[series.program.name][kind] = series.result()
    for program in programs:
        if program.failure:
            note(f"  {program.name}: {program.failure}")
            results[program.name]["failure"] = program.failure
    return results


def query_ns(bench: Bench, programs: Sequence[Program],
             pairs: Mapping[str, Path]) -> dict[tuple[str, str], float]:
    """Nanoseconds a query, by program and kind of pairs, for programs that must all finish."""
    results = time_programs(bench, programs, pairs)
    for program in programs:
        if program.failure:
            raise Failure(f"{program.name}: {program.failure}")
    return {(name, kind): result[kind]["ns"] for name, result in results.items() for kind in pairs}
