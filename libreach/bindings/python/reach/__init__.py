"""Is there a path from a to b? A reachability index for directed graphs.

>>> index = reach.build([("app", "lib"), ("lib", "libc")], "g.reach")
>>> index.reaches("app", "libc")
True

`build` writes one file, within a memory budget. Any number of processes then `open` that file and
share its pages. `reach.dask` spreads both over a cluster, and `reach.sqlite` and `reach.duckdb`
bring them into SQL.
"""

import importlib
from typing import TYPE_CHECKING

from . import _native
from ._build import Progress, build
from ._columns import Vertex
from ._errors import (BudgetError, DamagedError, Error, InputError, InputWarning, NotAnIndexError,
                      ReplacedError, UnsupportedError)
from ._index import Index, Info, Layer, open, open_bytes
from ._sets import VertexSet, quote
from ._update import update

__version__: str = _native.version
FORMAT_VERSION: int = _native.format_version

__all__ = [
    "BudgetError", "DamagedError", "Error", "FORMAT_VERSION", "Index", "Info", "InputError",
    "InputWarning", "Layer", "NotAnIndexError", "Progress", "ReplacedError", "UnsupportedError",
    "Vertex", "VertexSet", "build", "open", "open_bytes", "quote", "update",
]

# Tracebacks and pickles then name the public module.
for _public in {*__all__} - {"FORMAT_VERSION", "Vertex"}:
    globals()[_public].__module__ = __name__

if TYPE_CHECKING:
    from . import dask as dask, duckdb as duckdb, sqlite as sqlite  # noqa: F401
else:
    def __getattr__(name: str) -> object:
        """Imports these on first use: what they need is optional, or slow to import."""
        if name not in ("dask", "duckdb", "sqlite"):
            raise AttributeError(f"module 'reach' has no attribute {name!r}")
        return importlib.import_module(f"reach.{name}")
