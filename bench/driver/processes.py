"""Runs programs within limits. A program is killed when the block that started it ends."""
import contextlib
import multiprocessing
import os
import re
import resource
import select
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import IO, Any

from .timing import T, children_seconds, scheduler_seconds, timed

Command = Sequence[str | int | Path]
Figures = dict[str, float]

THREADS = len(os.sched_getaffinity(0))
MEMORY = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


class Failure(Exception):
    """A program gave no result or a wrong one. The report says so, and the run goes on."""


class OutOfTime(Failure):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"out of time after {seconds:g} s")


def failure_of(status: int, errors: str) -> Failure:
    """The failure of a program that exited with `status` and wrote `errors`."""
    last = errors.strip().splitlines()[-1:]
    if last and "bad_alloc" in last[0]:
        return Failure("out of memory")
    cause = f"signal {-status}" if status < 0 else f"exit status {status}"
    return Failure(last[0] if last else f"ended with {cause}")


def parse_figures(line: str, *required: str) -> Figures:
    """Reads a line of KEY=NUMBER words."""
    try:
        figures = {key: float(value) for key, value in (word.split("=") for word in line.split())}
    except ValueError:
        figures = {}
    if not figures or any(key not in figures for key in required):
        expected = " ".join(f"{key}=NUMBER" for key in required or ["KEY"])
        raise Failure(f"printed {line.strip()[:80]!r} in place of {expected}")
    return figures


def medians(rounds: Sequence[Figures]) -> Figures:
    return {key: median(figures[key] for figures in rounds) for key in rounds[0]}


def stop(process: "subprocess.Popen[bytes]") -> None:
    if process.returncode is None:  # The id is not reused before the process is waited for.
        os.killpg(process.pid, signal.SIGKILL)


@contextlib.contextmanager
def started(command: Command, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """Starts a process group, so that the children of a script end with the script."""
    try:
        process = subprocess.Popen(list(map(str, command)), process_group=0, **options)
    except OSError as error:
        raise Failure(f"cannot start {command[0]}: {error.strerror}") from error
    with process:
        try:
            yield process
        finally:
            stop(process)


def pipeline(*commands: Command) -> Command:
    stages = (shlex.join(map(str, command)) for command in commands)
    return ["bash", "-o", "pipefail", "-c", " | ".join(stages)]


@dataclass
class Outcome:
    elapsed: float  # Seconds, from the command's start to its exit.
    processor: float
    peak_bytes: int  # 0 unless `peak` was asked for.
    output: str
    errors: str


def run(command: Command, *, limit: float | None = None, stdin: IO[bytes] | None = None,
        output: Path | None = None, statuses: Sequence[int] = (0,), peak: bool = False) -> Outcome:
    """Runs and times a command. Its standard output goes to the file `output`, if given."""
    def finish() -> tuple[int, str, str]:
        with started(command, stdin=stdin or subprocess.DEVNULL, stdout=sink,
                     stderr=subprocess.PIPE) as process:
            try:
                printed, errors = process.communicate(timeout=limit)
            except subprocess.TimeoutExpired as error:
                raise OutOfTime(limit or 0) from error
            return process.returncode, (printed or b"").decode(), errors.decode(errors="replace")

    with contextlib.ExitStack() as stack:
        sink = stack.enter_context(output.open("wb")) if output else subprocess.PIPE
        if peak:  # GNU time starts the command, since a child would inherit this process's peak.
            kibibytes = stack.enter_context(tempfile.NamedTemporaryFile())
            command = ["time", "-q", "-f", "%M", "-o", kibibytes.name, *command]
        call = timed(finish, children_seconds)
        status, printed, errors = call.value
        if status not in statuses:
            raise failure_of(status, errors)
        peak_bytes = 1024 * int(kibibytes.read()) if peak else 0
    return Outcome(call.elapsed, call.processor, peak_bytes, printed, errors)


def in_new_process(function: Callable[..., T], *arguments: Any) -> T:
    """Calls a module-level function in a new interpreter, whose memory shows only that call."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def memory_bytes(field: str) -> int:
    """This process's resident size now (VmRSS) or at its peak (VmHWM)."""
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


class Server:
    """A running program that answers each line with a line of figures."""

    def __init__(self, stack: contextlib.ExitStack, command: Command, memory: int | None) -> None:
        def set_limits() -> None:
            # Published indexes recurse on the graph.
            _, most = resource.getrlimit(resource.RLIMIT_STACK)
            resource.setrlimit(resource.RLIMIT_STACK, (most, most))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            if memory:
                resource.setrlimit(resource.RLIMIT_AS, (memory, memory))

        self.errors = stack.enter_context(tempfile.TemporaryFile())
        self.process = stack.enter_context(started(
            command, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.errors,
            preexec_fn=set_limits if memory else None))

    def pin(self) -> None:
        """Keeps the program on one processor, so that it runs on the caches that it resets."""
        with contextlib.suppress(ProcessLookupError):
            os.sched_setaffinity(self.process.pid, {max(os.sched_getaffinity(0))})

    def send(self, line: str) -> None:
        assert self.process.stdin
        with contextlib.suppress(BrokenPipeError):  # `receive` reports how the program ended.
            self.process.stdin.write(os.fsencode(line) + b"\n")

    def receive(self, limit: float, *required: str) -> Figures:
        assert self.process.stdout
        deadline = self.now() + limit
        line = b""
        while not line.endswith(b"\n"):
            if self.now() > deadline:
                raise OutOfTime(limit)
            if select.select([self.process.stdout], [], [], 0.1)[0]:
                more = self.process.stdout.read(1)
                if not more:
                    raise self.failure()
                line += more
        return parse_figures(line.decode(errors="replace"), *required)

    def now(self) -> float:
        """Leaves out the program's waits for a processor, so that load causes no time-out."""
        return time.monotonic() - scheduler_seconds(self.process.pid)[1]

    def failure(self) -> Failure:
        try:
            status = self.process.wait(5)
        except subprocess.TimeoutExpired:
            return Failure("closed its standard output")
        self.errors.seek(0)
        return failure_of(status, self.errors.read().decode(errors="replace"))
