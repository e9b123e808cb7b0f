"""Parquet and Arrow files, as the batches of their rows."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from typing import Protocol

import pyarrow as pa

from ._errors import InputError

_PARQUET_BATCH_ROWS = 1 << 16
_END_OF_STREAM = b"\xff\xff\xff\xff\0\0\0\0"


class Reader(Protocol):
    schema: pa.Schema

    def batches(self, columns: list[str]) -> Iterator[pa.RecordBatch]:
        """Each batch has at least these columns."""


class _Parquet:
    def __init__(self, file: pa.NativeFile) -> None:
        import pyarrow.parquet
        # A buffer makes it read a page at a time, however large a row group is.
        self._reader = pyarrow.parquet.ParquetFile(file, buffer_size=1 << 20, pre_buffer=False,
                                                   page_checksum_verification=True)
        self.schema = self._reader.schema_arrow

    def batches(self, columns: list[str]) -> Iterator[pa.RecordBatch]:
        yield from self._reader.iter_batches(_PARQUET_BATCH_ROWS, columns=columns,
                                             use_threads=False)


class _ArrowFile:
    def __init__(self, file: pa.NativeFile) -> None:
        self._open = functools.partial(pa.ipc.open_file, file)
        self.schema = self._open().schema

    def batches(self, columns: list[str]) -> Iterator[pa.RecordBatch]:
        fields = sorted(map(self.schema.get_field_index, columns))
        reader = self._open(options=pa.ipc.IpcReadOptions(included_fields=fields))
        return map(reader.get_batch, range(reader.num_record_batches))


class _ArrowStream:
    def __init__(self, file: pa.NativeFile) -> None:
        self._file = file
        self.schema = pa.ipc.open_stream(file).schema

    def batches(self, columns: list[str]) -> Iterator[pa.RecordBatch]:
        # To pyarrow, a stream that is cut between two messages has ended.
        file = self._file
        file.seek(0)
        reader = pa.ipc.open_stream(file)
        end = file.tell()
        for batch in reader:
            end = file.tell()
            yield batch
        if file.tell() < file.size():
            raise pa.ArrowInvalid("more data follows its end")
        if file.tell() == end or file.read_at(8, file.size() - 8) != _END_OF_STREAM:
            raise pa.ArrowInvalid("it lacks the mark of its end")


class _Feather1:
    """This format has no batches."""

    def __init__(self, file: pa.NativeFile) -> None:
        import pyarrow.feather
        self._table = pyarrow.feather.read_table(file)
        self.schema = self._table.schema

    def batches(self, columns: list[str]) -> Iterator[pa.RecordBatch]:
        yield from self._table.to_batches()


_READERS: dict[str, Callable[[pa.NativeFile], Reader]] = {
    "Parquet file": _Parquet, "Arrow file": _ArrowFile, "Arrow stream": _ArrowStream,
    "Feather 1 file": _Feather1}


@contextlib.contextmanager
def opened(path: bytes, kind: str) -> Iterator[Reader]:
    """What pyarrow raises within the block becomes an InputError, unless the system failed."""
    try:
        with pa.OSFile(path) as file:
            yield _READERS[kind](file)
    except pa.ArrowNotImplementedError as error:
        raise InputError(f"pyarrow {pa.__version__} cannot read this {kind}: {error}") from error
    except (pa.ArrowException, IndexError, OSError, UnicodeDecodeError) as error:
        if getattr(error, "errno", None):
            raise
        raise InputError(f"this {kind} is cut short or damaged ({str(error).strip()}); "
                         "write or fetch it again") from error
