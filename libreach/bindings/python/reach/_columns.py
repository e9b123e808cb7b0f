"""Python's many kinds of sequence, as the columns that the extension module reads.

An object that offers Arrow's C interface is read through it. NumPy's integers are read in place.
Everything else becomes an array of Python objects.
"""

import array
import operator
import os
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native

Vertex: TypeAlias = str | bytes | int | np.integer[Any]
"""A vertex's name. An integer stands for its decimal text, so 7 is "7" and not "007"."""

Vertices: TypeAlias = Vertex | Iterable[Vertex]
Path: TypeAlias = str | os.PathLike[str]

ONE_VERTEX = (str, int, bytes, np.integer)


def is_frame(value: Any) -> bool:
    return hasattr(type(value), "columns")


def offers_arrow(value: Any) -> bool:
    return hasattr(type(value), "__arrow_c_array__") or hasattr(type(value), "__arrow_c_stream__")


def refuse_byte_buffer(value: Any) -> None:
    """A bytearray or a memoryview of a name would iterate as the numbers of its bytes."""
    if isinstance(value, (bytes, array.array)) or hasattr(value, "__array__"):
        return
    try:
        is_bytes = memoryview(value).itemsize == 1
    except TypeError:
        return
    if is_bytes:
        raise TypeError(f"a vertex is a str, a bytes or an integer, not a {type(value).__name__}")


def as_array(values: Any, noun: str = "vertex") -> _native.Column | NDArray[Any]:
    """An Arrow column, or a NumPy array of objects or integers. One name has no dimension."""
    if is_frame(values):  # A frame of one column would broadcast against a Series.
        raise TypeError("a DataFrame is no list of vertices; pass one of its columns")
    if hasattr(type(values), "as_py"):  # A scalar of Arrow.
        values = values.as_py()
    dtype = getattr(values, "dtype", None)
    if str(getattr(dtype, "storage", "")).startswith("pyarrow"):  # As pandas holds its strings.
        values = getattr(values, "array", values).__arrow_array__()
    # pandas would copy a NumPy array for Arrow, and polars would export its objects' addresses.
    if offers_arrow(values) and not isinstance(dtype, np.dtype) and str(dtype) != "Object":
        try:
            return _native.ArrowSource(values).column()
        except (ImportError, NotImplementedError, OverflowError, TypeError, ValueError):
            # pandas exports only with pyarrow, and only values that share one of Arrow's types.
            if not hasattr(values, "__array__"):
                raise
    if hasattr(values, "__array__"):
        return _from_numpy(values, noun)
    refuse_byte_buffer(values)
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
        fits = type(values) is int and 0 <= values < 2**64
        return np.array(values, dtype=np.uint64 if fits else object)
    # Left to choose a type, NumPy would round large integers and trim names that end in "\0".
    return np.fromiter(values, dtype=object)


def _from_numpy(values: Any, noun: str) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray) and values.mask.any():
        values = np.where(values.mask, np.array(None), values.data)
    result = np.asarray(values)
    kind = result.dtype.kind
    if kind in "iu":
        return result.astype(result.dtype.newbyteorder("="), copy=False)
    if kind in "OUST" or result.size == 0 or kind == "f" and np.isnan(result).all():
        return result.astype(object, copy=False)
    if kind == "f" and hasattr(getattr(values, "dtype", None), "na_value"):
        return np.asarray(values.astype(object))  # pandas made floats of integers with a null.
    advice = "; drop the missing values, and convert the rest to integers" if kind == "f" else ""
    raise TypeError(f"a {noun} is a str, a bytes or an integer, not {result.dtype}{advice}")


def as_column(values: Any, noun: str = "vertex") -> _native.Column:
    found = values if isinstance(values, _native.Column) else as_array(values, noun)
    return found if isinstance(found, _native.Column) else _native.Column(found)


def edge_columns(columns: Sequence[Any]) -> list[_native.Column]:
    """Takes the sources, the targets and perhaps the relations."""
    return list(map(as_column, columns, ("vertex", "vertex", "relation")))


def broadcast(values: _native.Column | NDArray[Any], shape: tuple[int, ...]) -> _native.Column:
    """The result of `as_array`, repeated to fill `shape` and then flattened."""
    if values.shape != shape:
        if isinstance(values, _native.Column):
            values = np.array(values.tolist(), dtype=object)
        values = np.broadcast_to(values, shape)
    return values if isinstance(values, _native.Column) else _native.Column(values.reshape(-1))


def paired(one: Any, other: Any, nouns: tuple[str, str] = ("sources", "targets")
           ) -> tuple[_native.Column, _native.Column, tuple[int, ...]]:
    """Two columns that pair up by position, as NumPy would broadcast them, and their shape."""
    first, second = as_array(one), as_array(other)
    if first.shape and second.shape and any(
            isinstance(side, (set, frozenset)) for side in (one, other)):
        raise TypeError("a set has no order to pair its vertices by; pass a list")
    try:
        shape = first.shape if first.shape == second.shape else np.broadcast_shapes(
            first.shape, second.shape)
    except ValueError:
        raise ValueError(f"{nouns[0]} of shape {first.shape} do not pair with {nouns[1]} of "
                         f"shape {second.shape}") from None
    return broadcast(first, shape), broadcast(second, shape), shape


def flattened(values: Any) -> tuple[_native.Column, tuple[int, ...]]:
    """One value or many, as a column and its shape."""
    found = as_array(values)
    return broadcast(found, found.shape), found.shape


def count_or_all(name: str, count: int | None) -> int:
    if count is not None and operator.index(count) < 0:
        raise ValueError(f"{name} is a count, and cannot be {count}")
    return 2**64 - 1 if count is None else min(operator.index(count), 2**64 - 1)


def as_list(values: Any) -> list[Any]:
    """One value or many, as a list."""
    if isinstance(values, ONE_VERTEX):
        return [values]
    found = as_array(values)
    return found.tolist() if isinstance(found, _native.Column) else list(found.ravel().tolist())


def encoded(path: Path) -> bytes:
    """The path as the system takes it."""
    result = os.fsencode(path)
    if b"\0" in result:
        raise ValueError(f"the path {path!r} has a null byte")
    return result
