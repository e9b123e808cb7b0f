"""The options that narrow a question, as the extension module takes them."""

import operator
from collections.abc import Iterable
from typing import Any, TypeAlias

from numpy.typing import NDArray

from ._columns import Vertex, as_list

Vertices: TypeAlias = Vertex | Iterable[Vertex]

Table: TypeAlias = dict[str, NDArray[Any]]
"""Equally long arrays by the names of their columns, as `pandas.DataFrame` takes them."""

Options: TypeAlias = dict[str, Any]


def options(max_depth: int | None = None, avoid: Vertices | None = None, common: bool = False,
            except_: Vertices | None = None, among: Vertices | None = None,
            nearest: bool = False) -> Options:
    """Has a key for each option that is set."""
    found: Options = {}
    if max_depth is not None:
        if operator.index(max_depth) < 0:
            raise ValueError(f"max_depth is a number of edges, and cannot be {max_depth}")
        found["max_depth"] = min(operator.index(max_depth), 2**64 - 1)
    for name, vertices in (("avoid", avoid), ("except", except_), ("among", among)):
        if vertices is not None:
            found[name] = as_list(vertices)
    if common:
        found["common"] = True
    if nearest:
        found["nearest"] = True
    return found
