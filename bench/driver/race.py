"""Times programs side by side: all get ready, then they take turns, round after round."""
import contextlib
import hashlib
import itertools
import os
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .bench import Bench, Build, note
from .processes import Command, Dialogue, Failure, Figures, OutOfTime, stop

ROUNDS = 7
SLOW_NS = 10_000  # Above this a program may get fewer pairs.
PROBE = 50
WRONG = "answers are wrong"


@dataclass
class Entrant:
    name: str
    command: Command = ()
    figures: Figures = field(default_factory=dict)
    is_peer: bool = False
    takes_all_pairs: bool = False
    failure: str = ""


def own(bench: Bench, name: str, mode: str, build: Build, all_pairs: bool = False) -> Entrant:
    return Entrant(name, bench.instrument("peer", mode, build.index), build.figures(),
                   takes_all_pairs=all_pairs)


def built(bench: Bench, name: str, graph: Path, options: Sequence[str | int]) -> Entrant:
    """Single queries on an index with these options, if it can be built within the limits."""
    try:
        build = bench.build(graph, bench.scratch / f"{name}.reach", options, bench.time_limit)
    except Failure as failure:
        return Entrant(name, failure=str(failure))
    return own(bench, name, "single", build)


def plain_search(bench: Bench, graph: Path) -> Entrant:
    return Entrant("search", bench.instrument("peer", "search", graph))


def peer(bench: Bench, name: str, *words: Path | int) -> Entrant:
    return Entrant(f"peer {name}", [bench.peers[name], *words], is_peer=True)


def get_ready(bench: Bench, stack: contextlib.ExitStack, entrant: Entrant) -> Dialogue:
    """Starts the program and waits for its index. A peer that once ran out of time or memory here,
    within the same limits, is not waited for again."""
    program = Path(str(entrant.command[0])).stat()
    attempt = repr((entrant.command, program.st_mtime_ns, bench.time_limit, bench.memory_limit))
    record = bench.work / "over-limit" / hashlib.sha256(attempt.encode()).hexdigest()[:16]
    if record.exists() and not bench.retry:
        raise Failure(f"{record.read_text()} (in an earlier run)")
    record.unlink(missing_ok=True)
    dialogue = Dialogue(stack, entrant.command, bench.memory_limit if entrant.is_peer else None)
    try:
        entrant.figures |= dialogue.listen(bench.time_limit, "ready")
    except Failure as failure:
        if entrant.is_peer and (isinstance(failure, OutOfTime) or str(failure) == "out of memory"):
            record.parent.mkdir(exist_ok=True)
            record.write_text(str(failure))
        raise
    del entrant.figures["ready"]
    return dialogue


class Heat:
    """One program's rounds on one file of pairs."""

    def __init__(self, bench: Bench, entrant: Entrant, dialogue: Dialogue, lines: list[bytes]):
        self.bench = bench
        self.entrant = entrant
        self.dialogue = dialogue
        self.lines = lines
        self.count = len(lines)  # Pairs a round.
        self.times: list[float] = []

    def ask(self, start: int, count: int) -> float:
        path = self.bench.scratch / "round.txt"
        path.unlink(missing_ok=True)  # ext4 would write a truncated file to disk on closing.
        path.write_bytes(b"".join(itertools.islice(itertools.cycle(self.lines),
                                                   start, start + count)))
        self.dialogue.say(os.fspath(path))
        figures = self.dialogue.listen(self.bench.time_limit, "query_ns", "wrong")
        if figures["wrong"] > 0:
            raise Failure(f"{figures['wrong']:.0f} of {count} {WRONG}")
        if figures["query_ns"] <= 0:
            raise Failure("printed a time that is not positive")
        return figures["query_ns"]

    def warm_up(self) -> None:
        """Finds how many pairs to ask, in rounds that do not count, since they also fault in what
        the program allocates lazily."""
        asked = 0
        self.count = min(PROBE, len(self.lines))
        while self.count > 2 * asked:
            asked = self.count
            pace = self.ask(0, asked)
            affordable = max(10, int(self.bench.seconds / ROUNDS * 1e9 / pace))
            slow = pace > SLOW_NS
            self.count = min(affordable, len(self.lines)) if slow else len(self.lines)
        if self.entrant.takes_all_pairs:
            self.count = len(self.lines)

    def step(self) -> None:
        if sum(self.times) * self.count < self.bench.seconds * 1e9:
            self.times.append(self.ask(len(self.times) * self.count, self.count))

    def result(self) -> Figures:
        # Rounds of fewer pairs have different ones, and a median would drop the hard ones.
        whole = self.count == len(self.lines)
        return {"ns": statistics.median(self.times) if whole else statistics.fmean(self.times),
                "least_ns": min(self.times), "most_ns": max(self.times), "rounds": len(self.times),
                "pairs": min(len(self.lines), self.count * len(self.times))}


def race(bench: Bench, entrants: Sequence[Entrant], pairs: Mapping[str, Path]) -> dict[str, Any]:
    """For each entrant, its figures and either a result for each kind of pairs or its failure."""
    lines = {kind: path.read_bytes().splitlines(keepends=True) for kind, path in pairs.items()}
    heats: list[tuple[str, Heat]] = []
    with contextlib.ExitStack() as running:
        for entrant in (entrant for entrant in entrants if not entrant.failure):
            try:
                with contextlib.ExitStack() as starting:
                    dialogue = get_ready(bench, starting, entrant)
                    running.push(starting.pop_all())
                heats += [(kind, Heat(bench, entrant, dialogue, lines[kind])) for kind in pairs]
            except Failure as failure:
                entrant.failure = str(failure)
                if entrant.failure.startswith("out of time"):
                    entrant.figures["stopped_s"] = bench.time_limit
        for action in [Heat.warm_up] + [Heat.step] * ROUNDS:
            for _, heat in heats:
                try:
                    if not heat.entrant.failure:
                        action(heat)
                except Failure as failure:
                    heat.entrant.failure = str(failure)
                    stop(heat.dialogue.process)

    results: dict[str, Any] = {entrant.name: dict(entrant.figures) for entrant in entrants}
    for kind, heat in heats:
        if not heat.entrant.failure:
            results[heat.entrant.name][kind] = heat.result()
    for entrant in entrants:
        if entrant.failure:
            note(f"  {entrant.name}: {entrant.failure}")
            results[entrant.name]["failure"] = entrant.failure
    return results


def time_of(results: Mapping[str, Any], name: str, kind: str) -> float | None:
    """Nanoseconds a query, if the program ran."""
    nanoseconds: float | None = results.get(name, {}).get(kind, {}).get("ns")
    return nanoseconds
