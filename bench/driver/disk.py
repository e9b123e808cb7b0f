"""What a program does to the disk: the space that it takes, and its requests to the device."""
import contextlib
import os
import re
import shutil
import threading
import time
from collections.abc import Iterator
from pathlib import Path

from .processes import Command, Failure, Figures, run
from .report import MIB

SECTOR = 512


def load_into_cache(path: Path) -> None:
    """Ensures that the next program pays neither for reading `path` nor for earlier writes."""
    run(["cat", path], output=Path(os.devnull))
    os.sync()


@contextlib.contextmanager
def memory_cgroup(limit: int) -> Iterator[Command]:
    """Yields a prefix that limits a command and its page cache to `limit` bytes together. The new
    cgroup lies within this process's cgroup, so the existing limits still hold."""
    own = re.search(r":memory:/(.*)", Path("/proc/self/cgroup").read_text())
    if not own:
        raise Failure("skipped, since there is no memory cgroup of version 1")
    group = Path("/sys/fs/cgroup/memory", own[1], f"reach-bench-{os.getpid()}")
    try:
        group.mkdir()
    except OSError as error:
        raise Failure(f"skipped, since {group} cannot be made: {error.strerror}") from error
    try:
        (group / "memory.limit_in_bytes").write_text(str(limit))
        (group / "memory.swappiness").write_text("0")
        yield ["sh", "-c", 'echo $$ >"$0" && exec "$@"', group / "cgroup.procs"]
    finally:
        while (group / "cgroup.procs").read_text():  # A killed program takes a moment to end.
            time.sleep(0.1)
        group.rmdir()


def device_counts(folder: Path) -> Figures:
    """What the block device of `folder` has done since the machine started."""
    device = folder.stat().st_dev
    path = Path(f"/sys/dev/block/{os.major(device)}:{os.minor(device)}/stat")
    if not path.exists():
        raise Failure(f"skipped, since {folder} is on no block device")
    os.sync()
    counts = [int(word) for word in path.read_text().split()]
    return {"reads": counts[0], "read_bytes": counts[2] * SECTOR,
            "writes": counts[4], "written_bytes": counts[6] * SECTOR}


def sequential_seconds(prefix: Command, folder: Path, counts: Figures) -> float:
    """How long dd would take to write and read as many bytes, from its speed on at most 1 GiB."""
    blocks = 1 + int(min(counts["written_bytes"] / MIB, 1023))
    file = folder / "sequential"
    writing = run([*prefix, "dd", "if=/dev/zero", f"of={file}", "bs=1M", f"count={blocks}",
                   "conv=fsync"]).elapsed
    run(["dd", f"if={file}", "iflag=nocache", "count=0"])  # Drops the file from the page cache.
    reading = run([*prefix, "dd", f"if={file}", "of=/dev/null", "bs=1M"]).elapsed
    file.unlink()
    return (writing * counts["written_bytes"] + reading * counts["read_bytes"]) / (blocks * MIB)


@contextlib.contextmanager
def space_taken(folder: Path) -> Iterator[list[int]]:
    """Yields a list that gets the growth of the file system's used bytes ten times a second."""
    start = shutil.disk_usage(folder).used
    samples = [0]
    done = threading.Event()

    def sample() -> None:
        while not done.wait(0.1):
            samples.append(shutil.disk_usage(folder).used - start)

    threading.Thread(target=sample).start()
    try:
        yield samples
    finally:
        done.set()
