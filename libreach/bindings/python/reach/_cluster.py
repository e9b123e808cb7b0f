"""Files that the workers of a Dask cluster read, with the library's own readers.

A task reads a range of a list, some row groups of Parquet, or a whole file. The task numbers and
sorts the edges, and divides them into *shares* by the hashes of their sources. Another task merges
one share of all ranges, which drops the repeats, and the caller fetches only the merged shares.

A worker reports no fault in a file. It leaves the row, or else the whole file, to the caller, whose
warnings and errors are then those of a local build.
"""

import contextlib
import functools
import operator
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import distributed

from . import _native
from ._columns import encoded
from ._edges import EdgeReader
from ._errors import Error
from ._files import Files
from ._options import OptionTexts

_TASK_MEMORY = b"512M"  # Enough for the window of `zstd --long`.
_FIRST_RANGE_BYTES = 1 << 20
_LEAST_RANGE_BYTES = 16 << 20
_MOST_RANGE_BYTES = 256 << 20
_SHARE_BYTES = 4 << 30  # Of input, since a merged share is sent and held whole.
_MOST_SHARES = 32  # Dividing a range takes a pass for each share.


@dataclass(frozen=True)
class _Job:
    """What a worker needs to know of the build."""

    columns: Sequence[Any] | None
    relation: Any
    options: OptionTexts
    shares: int

    @contextlib.contextmanager
    def reader(self) -> Iterator[EdgeReader]:
        folder = encoded(distributed.get_worker().local_directory)
        output = os.path.join(folder, b"part")
        options = self.options | {"memory": [[_TASK_MEMORY]], "threads": [[b"1"]],
                                  "tmp_dir": [[folder]]}
        with contextlib.closing(_native.Builder(output, options, {}, None)) as builder:
            yield EdgeReader(builder, self.columns, self.relation, options,
                             Files(output, folder, _TASK_MEMORY))

    def read(self, path: bytes, size: int, kind: str, piece: range | None) -> list[Any]:
        """Returns the shares and then the report, which is None if the caller must read the file.
        `piece` has offsets in a text file, and row groups in a Parquet file."""
        if os.path.getsize(path) != size:
            raise OSError(f"{os.fsdecode(path)}: a worker has another file at this path")
        with self.reader() as reader, contextlib.suppress(Error, ValueError):
            report: object
            if not kind and piece is not None:
                report = reader.builder.add_range(path, piece.start, piece.stop)
            else:
                report = reader.add_columnar_file(path, kind, piece)
            if not reader.warnings:
                return [*reader.builder.finish_parts(self.shares), report]
        return [None]

    def merge(self, *parts: bytes) -> Any:
        with self.reader() as reader:
            for part in parts:
                reader.builder.add_part(part)
            return reader.builder.finish_parts(1)[0]


@dataclass
class _File:
    """The tasks that read one file."""

    client: distributed.Client
    job: _Job
    path: bytes
    kind: str
    tasks: list[tuple[Any, distributed.Future]] = field(default_factory=list)
    reports: list[Any] = field(default_factory=list)
    """Empty if the caller must read the file."""

    def start(self, step: int) -> None:
        """The first range of a text is short, since its report tells whether there are more."""
        if self.kind == "index" or not os.path.isfile(self.path):
            return
        pieces: Sequence[range | None] = [None if self.kind else range(_FIRST_RANGE_BYTES)]
        if self.kind == "Parquet file":
            with contextlib.suppress(ImportError):
                from ._arrow_files import runs_of_row_groups
                pieces = runs_of_row_groups(self.path, step) or pieces
        self.tasks = list(map(self._submit, pieces))

    def start_rest(self, step: int) -> None:
        first = None if self.kind or not self.tasks else self._report(self.tasks[0][1])
        if first is not None and not first.is_whole_file:
            starts = range(_FIRST_RANGE_BYTES, os.path.getsize(self.path), step)
            self.tasks += [self._submit(range(start, start + step)) for start in starts]

    def collect(self, reader: EdgeReader) -> None:
        place, joined = 0, 1
        while place < len(self.tasks):
            piece, future = self.tasks[place]
            report = self._report(future)
            # The ranges of a columnar file must agree on the usual value of a column of relations.
            if report is None or self.kind and self.reports[:1] not in ([], [report]):
                self.tasks, self.reports = [], []
            elif not self.kind and report.is_cut and place + 1 < len(self.tasks):
                # The next range began within a row. Doubling keeps the work of all tries linear.
                span = slice(place, place + 1 + joined)
                self.tasks[span] = [self._submit(range(piece.start, self.tasks[span][-1][0].stop))]
                joined *= 2
            else:
                self.reports.append(report)
                place, joined = place + 1, 1
                if not self.kind and report.is_refused:
                    reader.add_file(self.path, self.reports)  # Raises the row's error.

    def _submit(self, piece: range | None) -> tuple[Any, distributed.Future]:
        read = functools.partial(self.job.read, os.path.abspath(self.path),
                                 os.path.getsize(self.path), self.kind, piece)
        return piece, self.client.submit(read, pure=False)

    def _report(self, future: distributed.Future) -> Any:
        return self.client.submit(operator.getitem, future, -1).result()


def add_files(client: distributed.Client, paths: list[bytes], reader: EdgeReader) -> None:
    total = sum(map(os.path.getsize, filter(os.path.isfile, paths)))
    threads = max(sum(client.nthreads().values()), 1)
    step = min(max(total // (4 * threads), _LEAST_RANGE_BYTES), _MOST_RANGE_BYTES)
    shares = min(max(threads, total // _SHARE_BYTES), _MOST_SHARES)
    job = _Job(reader.columns, reader.relation, reader.options, shares)
    files = [_File(client, job, path, reader.kind_to_read(path)) for path in paths]
    merged: list[distributed.Future] = []
    reader.builder.expect_parts(shares, False)
    try:
        for file in files:
            file.start(step)
        for file in files:
            file.start_rest(step)
        for file in files:
            file.collect(reader)
        merged += [client.submit(job.merge, *(
            client.submit(operator.getitem, future, share)
            for file in files for _, future in file.tasks)) for share in range(shares)]
        for file in files:
            file.tasks.clear()  # The cluster frees a result with its last future.
        while merged:
            reader.builder.add_part(merged.pop(0).result())
    finally:
        # A traceback may keep this frame for long.
        client.cancel(merged + [future for file in files for _, future in file.tasks])
    for file in files:
        reader.add_file(file.path, file.reports)
