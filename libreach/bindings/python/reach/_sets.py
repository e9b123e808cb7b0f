"""Sets of vertices."""

import functools
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import Vertex, Vertices, count_or_all, flattened

if TYPE_CHECKING:
    from ._index import Index

_PAGE = 4096


class VertexSet:
    """An immutable set of the vertices of one index, as `Index.select` gives it.

    Sets have `len`, `in`, iteration, `==`, and `|`, `&` and `-` with other sets of the same file.
    Threads may share a set. A set keeps its file mapped, even after `Index.close`.
    """

    def __init__(self, index: "Index", native: _native.VertexSet) -> None:
        self._index, self._native = index, native

    def contains(self, vertices: Vertices) -> NDArray[np.bool_]:
        """Whether each row of a column is a member. An unknown vertex or a null is not."""
        column, shape = flattened(vertices)
        return np.frombuffer(self._native.contains(column), np.bool_).reshape(shape)

    def list(self, *, after: Vertex | None = None, limit: int | None = None) -> list[Any]:
        """The members, in an order of all vertices that is fixed for one index.

        For the next page of `limit` members, pass the last member of this page as `after`.
        """
        return self._index._names(self._native.list(after, count_or_all("limit", limit)))

    def __contains__(self, vertex: Vertex) -> bool:
        _native.name_of(vertex)  # Refuses a column.
        return bool(self.contains(vertex))

    def __iter__(self) -> Iterator[Any]:
        after = None
        while page := self.list(after=after, limit=_PAGE):
            yield from page
            after = page[-1]

    def __len__(self) -> int:
        return self._native.size()

    def __or__(self, other: "VertexSet") -> "VertexSet":
        return self._combined("__or__", other)

    def __and__(self, other: "VertexSet") -> "VertexSet":
        return self._combined("__and__", other)

    def __sub__(self, other: "VertexSet") -> "VertexSet":
        return self._combined("__sub__", other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, VertexSet) and self._native == other._native

    def __repr__(self) -> str:
        return f"<reach.VertexSet of {len(self)} of {self._index!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(self._index.select, "$members", members=self.list()), ()

    def _combined(self, operator: str, other: object) -> "VertexSet":
        if not isinstance(other, VertexSet):
            return NotImplemented
        return VertexSet(self._index, getattr(self._native, operator)(other._native))


def quote(name: Vertex) -> str:
    """Text that stands for `name` in an expression, such as the argument of `prefix`."""
    return _native.quote(_native.name_of(name))
