"""The driver's only timer. `processes.run` applies it to a process."""
import resource
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

ROUNDS = 5
T = TypeVar("T")


@dataclass
class Timed(Generic[T]):
    """What a call returned, and the seconds that the call took."""
    value: T
    elapsed: float
    processor: float


def timed(call: Callable[[], T], worked: Callable[[], float] = time.process_time) -> Timed[T]:
    """`worked` returns the processor seconds so far of the process that does the work."""
    worked_before, start = worked(), time.perf_counter()
    value = call()
    return Timed(value, time.perf_counter() - start, worked() - worked_before)


def children_seconds() -> float:
    """The processor seconds of all child processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def scheduler_seconds(pid: int) -> list[float]:
    """How long a live process has run, and how long it has waited for a processor."""
    return [int(word) / 1e9 for word in Path(f"/proc/{pid}/schedstat").read_text().split()[:2]]


def repeat(seconds: float, call: Callable[[], T]) -> list[T]:
    """The results of ROUNDS calls, or of as many calls as start within `seconds`."""
    rounds = [timed(call)]
    while len(rounds) < ROUNDS and sum(each.elapsed for each in rounds) < seconds:
        rounds.append(timed(call))
    return [each.value for each in rounds]
