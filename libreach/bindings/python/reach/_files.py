"""Which files the library reads, and which need pyarrow."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass

from . import _native
from ._errors import Error, InputError

COLUMNAR_FORMATS = (b"parquet", b"arrow", b"feather")


@dataclass
class Files:
    """The files of one build."""

    output: bytes
    tmp_dir: bytes
    memory: bytes

    def kind(self, path: bytes) -> str:
        """As `_native.Unpacked.kind`. Empty for a pipe, which can be read only once, and for a file
        that cannot be read: the library will say why."""
        if path == b"-" or not os.path.isfile(path):
            return ""
        try:
            return _native.Unpacked(path, self.memory).kind()
        except (Error, OSError):
            return ""

    def require_apart(self, path: bytes) -> None:
        if os.path.exists(self.output) and os.path.samefile(path, self.output):
            raise ValueError(f"{os.fsdecode(self.output)}: is also an input, which the index would "
                             "replace; choose another output")

    @contextlib.contextmanager
    def unpacked(self, path: bytes) -> Iterator[bytes]:
        """The path itself, or the path of a temporary decompressed copy. Readers of Parquet and
        Arrow must be able to seek."""
        source = _native.Unpacked(path, self.memory)
        if not source.was_compressed():
            yield path
            return
        folder = self.tmp_dir or os.path.dirname(os.path.abspath(self.output))
        with tempfile.TemporaryFile(dir=folder) as copy:
            copy.writelines(iter(source.read, b""))
            copy.flush()
            del source
            yield b"/dev/fd/%d" % copy.fileno()


@contextlib.contextmanager
def named_errors(name: str, kind: str) -> Iterator[None]:
    """Puts the file's name before what goes wrong with a columnar file."""
    try:
        yield
    except ImportError as error:
        raise ImportError(f"{name}: reading this {kind} needs pyarrow 14 or later ({error}); "
                          "install it, as with: pip install pyarrow", name=error.name) from error
    except ValueError as error:
        raise InputError(f"{name}: {error}") from error
