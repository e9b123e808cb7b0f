"""Parquet and Arrow files, as the batches of their rows."""

import contextlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

import pyarrow as pa

from ._errors import InputError
from ._tables import pandas_index

_PARQUET_BATCH_ROWS = 1 << 16
_END_OF_STREAM = b"\xff\xff\xff\xff\0\0\0\0"


class Reader(NamedTuple):
    schema: pa.Schema
    batches: Callable[[list[str]], Iterator[pa.RecordBatch]]
    """Reads the file from its start. Each batch has at least the given columns."""


def _parquet(file: pa.NativeFile, row_groups: range | None = None) -> Reader:
    import pyarrow.parquet
    # With a buffer, pyarrow reads a page at a time, however large a row group is.
    reader = pyarrow.parquet.ParquetFile(file, buffer_size=1 << 20, pre_buffer=False,
                                         page_checksum_verification=True)
    return Reader(reader.schema_arrow, lambda columns: iter(reader.iter_batches(
        _PARQUET_BATCH_ROWS, row_groups, columns=columns, use_threads=False)))


def _arrow_file(file: pa.NativeFile) -> Reader:
    def batches(columns: list[str]) -> Iterator[pa.RecordBatch]:
        fields = sorted(map(schema.get_field_index, columns))
        reader = pa.ipc.open_file(file, options=pa.ipc.IpcReadOptions(included_fields=fields))
        return map(reader.get_batch, range(reader.num_record_batches))

    schema = pa.ipc.open_file(file).schema
    return Reader(schema, batches)


def _arrow_stream(file: pa.NativeFile) -> Reader:
    def batches(_: list[str]) -> Iterator[pa.RecordBatch]:
        file.seek(0)
        reader = pa.ipc.open_stream(file)
        end = file.tell()
        for batch in reader:
            end = file.tell()
            yield batch
        # To pyarrow, a stream that is cut between two messages has ended.
        if file.tell() < file.size():
            raise pa.ArrowInvalid("more data follows its end")
        if file.tell() == end or file.read_at(8, file.size() - 8) != _END_OF_STREAM:
            raise pa.ArrowInvalid("it lacks the mark of its end")

    return Reader(pa.ipc.open_stream(file).schema, batches)


def _feather_1(file: pa.NativeFile) -> Reader:
    """This format has no batches."""
    import pyarrow.feather
    table = pyarrow.feather.read_table(file)
    return Reader(table.schema, lambda _: iter(table.to_batches()))


_READERS: dict[str, Callable[[pa.NativeFile], Reader]] = {
    "Parquet file": _parquet, "Arrow file": _arrow_file, "Arrow stream": _arrow_stream,
    "Feather 1 file": _feather_1}


@contextlib.contextmanager
def opened(path: bytes, kind: str, row_groups: range | None = None) -> Iterator[Reader]:
    """What pyarrow raises within the block becomes an InputError, unless the system failed."""
    try:
        with pa.OSFile(path) as file:
            yield _READERS[kind](file) if row_groups is None else _parquet(file, row_groups)
    except pa.ArrowNotImplementedError as error:
        raise InputError(f"pyarrow {pa.__version__} cannot read this {kind}: {error}") from error
    except (pa.ArrowException, IndexError, OSError, UnicodeDecodeError) as error:
        if getattr(error, "errno", None):
            raise
        raise InputError(f"this {kind} is cut short or damaged ({str(error).strip()}); "
                         "write or fetch it again") from error


def runs_of_row_groups(path: bytes, step: int) -> list[range]:
    """Divides a Parquet file into runs of about `step` bytes of values. Returns no run for a file
    that must be read from its start: one that is compressed, or has a pandas index."""
    import pyarrow.parquet
    with contextlib.suppress(pa.ArrowException, OSError), pa.OSFile(path) as file:
        reader = pyarrow.parquet.ParquetFile(file)
        groups = 0 if pandas_index(reader.schema_arrow) else reader.num_row_groups
        size = sum(reader.metadata.row_group(group).total_byte_size for group in range(groups))
        run = max(step * groups // max(size, 1), 1)
        return [range(groups)[first:first + run] for first in range(0, groups, run)]
    return []
