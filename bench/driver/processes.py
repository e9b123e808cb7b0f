"""Running programs within limits. A program ends when the block that started it is left."""
import contextlib
import os
import resource
import select
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

Command = Sequence[str | int | Path]
Figures = dict[str, float]


class Failure(Exception):
    """A program gave no result. That is a result of the benchmark, and the run goes on."""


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


def stop(process: "subprocess.Popen[bytes]") -> None:
    if process.returncode is None:  # The id is not reused before the process is waited for.
        os.killpg(process.pid, signal.SIGKILL)


@contextlib.contextmanager
def started(command: Command, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """Starts a process group, so that the children of a script end with it."""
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
    seconds: float
    output: str
    errors: str


def run(command: Command, *, limit: float | None = None, stdin: IO[bytes] | None = None,
        output: Path | None = None, statuses: Sequence[int] = (0,)) -> Outcome:
    """Runs a command to its end. What it prints goes to `output`, if that is given."""
    with contextlib.ExitStack() as stack:
        sink = stack.enter_context(output.open("wb")) if output else subprocess.PIPE
        start = time.perf_counter()
        process = stack.enter_context(started(command, stdin=stdin or subprocess.DEVNULL,
                                              stdout=sink, stderr=subprocess.PIPE))
        try:
            printed, errors = process.communicate(timeout=limit)
        except subprocess.TimeoutExpired as error:
            raise OutOfTime(limit or 0) from error
        outcome = Outcome(time.perf_counter() - start, (printed or b"").decode(),
                          errors.decode(errors="replace"))
    if process.returncode not in statuses:
        raise failure_of(process.returncode, outcome.errors)
    return outcome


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
        """Keeps the program on one processor, whose caches are then the ones that it resets."""
        with contextlib.suppress(ProcessLookupError):
            os.sched_setaffinity(self.process.pid, {max(os.sched_getaffinity(0))})

    def send(self, line: str) -> None:
        assert self.process.stdin
        with contextlib.suppress(BrokenPipeError):  # `receive` will report how it ended.
            self.process.stdin.write(os.fsencode(line) + b"\n")

    def receive(self, limit: float, *required: str) -> Figures:
        assert self.process.stdout
        deadline = self.clock() + limit
        line = b""
        while not line.endswith(b"\n"):
            if self.clock() > deadline:
                raise OutOfTime(limit)
            if select.select([self.process.stdout], [], [], 0.1)[0]:
                more = self.process.stdout.read(1)
                if not more:
                    raise self.failure()
                line += more
        return parse_figures(line.decode(errors="replace"), *required)

    def clock(self) -> float:
        """Seconds, less those in which the program waited for a processor, so that a busy machine
        does not put it out of time."""
        waited = 0
        with contextlib.suppress(OSError):
            waited = int(Path(f"/proc/{self.process.pid}/schedstat").read_text().split()[1])
        return time.monotonic() - waited / 1e9

    def failure(self) -> Failure:
        try:
            status = self.process.wait(5)
        except subprocess.TimeoutExpired:
            return Failure("closed its standard output")
        self.errors.seek(0)
        return failure_of(status, self.errors.read().decode(errors="replace"))
