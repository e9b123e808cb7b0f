"""Python's many ways to hold a graph, fed to the builder a part at a time."""

import array
import collections
import itertools
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _native
from ._columns import Column, as_column, as_list, encoded, is_frame
from ._errors import InputError

_BATCH = 1 << 16
_SAMPLED_ROWS = 300
_PATHS = (str, os.PathLike)


def _batches(items: Iterable[Any]) -> Iterator[list[Any]]:
    rest = iter(items)
    while batch := list(itertools.islice(rest, _BATCH)):
        yield batch


def _is_records(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.names is not None


def _is_column(value: Any) -> bool:
    if isinstance(value, (list, range, array.array, collections.deque)):
        return True
    # The arrays of Arrow and the Series of Polars have one dimension, and do not say so.
    dimensions = getattr(value, "ndim", 1 if hasattr(value, "__array__") else 0)
    return dimensions == 1 and not _is_table(value)


def _is_table(value: Any) -> bool:
    return is_frame(value) or _is_records(value)


def _column_names(table: Any) -> Any:
    if _is_records(table):
        return table.dtype.names
    # In Arrow, `columns` holds the values.
    return table.column_names if hasattr(type(table), "column_names") else table.columns


def _holds_dates(column: Column) -> bool:
    first = column[:_SAMPLED_ROWS]
    return len(first) > 0 and all(_native.is_date(_native.name_of(value)) for value in first)


def _is_sparse_matrix(value: Any) -> bool:
    return hasattr(type(value), "tocoo")


def _is_graph(value: Any) -> bool:
    return hasattr(type(value), "adjacency") and hasattr(type(value), "is_directed")


def _is_columns(value: Any) -> bool:
    """Types decide and lengths do not, so that data is read the same way whatever its size."""
    return isinstance(value, tuple) and len(value) > 0 and all(map(_is_column, value))


def _is_part(value: Any) -> bool:
    """Whether an item of an iterable is many edges, and not one."""
    return (isinstance(value, _PATHS) or _is_table(value) or _is_graph(value)
            or getattr(value, "ndim", 0) == 2 or _is_columns(value))


def check_columns(columns: Sequence[Any] | None) -> None:
    if columns is not None and (isinstance(columns, (str, bytes, Set)) or len(columns) != 2):
        raise ValueError(f"columns is a pair (source, target), not {columns!r}")


def choose_columns(names: Iterable[Any], wanted: Sequence[Any] | None) -> tuple[Any, Any]:
    """The source's and the target's column of a table: as wanted, as named, or the only two."""
    check_columns(wanted)
    names = list(names)
    if wanted is not None:
        for name in wanted:
            if names.count(name) != 1:
                raise ValueError(f"the table has no one column {name!r}; it has {names}")
        return wanted[0], wanted[1]
    if ends := _native.named_ends(list(map(str, names))):
        return choose_columns(names, [names[end] for end in ends])
    if len(names) != 2:
        raise ValueError(f"which of {names} are an edge's ends? Pass columns=(source, target)")
    return choose_columns(names, names)


@dataclass
class FileOptions:
    """The keywords of `build` that apply to files alone."""

    format: str | None
    header: bool | None
    delimiter: str | None
    where: Mapping[Any, Any] | None
    skip_bad_lines: bool
    comments: bool
    quotes: bool
    split: str | None
    null: Any
    names: str | None
    nulls: list[bytes] = field(init=False)

    def __post_init__(self) -> None:
        # To pandas, header=0 means that the first row is one.
        if self.header is not None and not isinstance(self.header, (bool, np.bool_)):
            raise TypeError(f"header is True, False or None, not {self.header!r}")
        # To NumPy, comments="#" names the character.
        for name, flag in (("comments", self.comments), ("quotes", self.quotes)):
            if not isinstance(flag, (bool, np.bool_)):
                raise TypeError(f"{name} is True or False, not {flag!r}")
        for name, character in (("delimiter", self.delimiter), ("split", self.split)):
            if character is not None and len(character.encode()) != 1:
                raise ValueError(f"{name} is one ASCII character, not {character!r}")
        if self.names not in (None, "ids", "labels"):
            raise ValueError(f"names is 'ids', 'labels' or None, not {self.names!r}")
        self.nulls = list(map(_native.name_of, as_list(self.null)))

    def conditions(self) -> list[tuple[str, str | bytes]]:
        """`where`, as pairs of a column and one value."""
        pairs: list[tuple[str, str | bytes]] = []
        for column, wanted in (self.where or {}).items():
            if not (values := as_list(wanted)):
                raise ValueError(f"where gives no value for the column {column!r}")
            pairs += [(str(column), value if isinstance(value, bytes) else str(value))
                      for value in values]
        return pairs


@dataclass
class Parts:
    """Edges that `_native.make_part` has numbered and packed, and that need no reversing."""

    count: int
    packed: Iterable[bytes]


@dataclass
class EdgeReader:
    """Tells the kinds of edges apart, and adds them to a builder."""

    builder: _native.Builder
    columns: Sequence[Any] | None
    reverse: bool
    undirected: bool
    strict: bool
    files: FileOptions
    warnings: list[str] = field(default_factory=list)
    """About edges that are no file. The builder keeps those about files."""
    is_empty: bool = True
    """Whether nothing has been added: no edge, no vertex and no file."""

    def __post_init__(self) -> None:
        check_columns(self.columns)

    def add(self, edges: Any) -> None:
        if isinstance(edges, _PATHS):
            self._add_file(encoded(edges))
        elif isinstance(edges, Parts):
            self._refuse_filters()
            self.builder.expect_parts(edges.count, bool(self.undirected))
            for part in edges.packed:
                self.is_empty &= self.builder.add_part(part) == 0
        elif hasattr(type(edges), "__dask_graph__"):
            raise TypeError("a Dask collection goes to reach.dask.build")
        elif _is_table(edges):
            self._add_table(edges)
        elif _is_sparse_matrix(edges):
            self._add_matrix(edges)
        elif _is_graph(edges):
            self._add_graph(edges)
        elif _is_columns(edges):
            if len(edges) != 2:
                raise ValueError(f"a tuple of lists or arrays is (sources, targets), but this one "
                                 f"has {len(edges)}; if they are edges, pass a list of them")
            self._add_columns(*edges)
        elif isinstance(edges, np.ndarray) and edges.ndim == 2:
            if edges.shape[1] != 2:
                raise ValueError(f"an array of edges has the shape (n, 2), not {edges.shape}")
            self._add_columns(*as_column(edges).T)
        elif isinstance(edges, Iterable) and not isinstance(edges, (bytes, dict)):
            self._add_items(iter(edges))
        else:
            raise TypeError(f"cannot take edges from a {type(edges).__name__}")

    def add_vertices(self, vertices: Iterable[Any]) -> None:
        if isinstance(vertices, (str, bytes)):
            raise TypeError(f"vertices is an iterable of vertices, not the one name {vertices!r}")
        for batch in _batches(as_column(vertices) if hasattr(vertices, "__array__") else vertices):
            self.builder.add_vertices(batch)
            self.is_empty = False

    def _add_file(self, path: bytes) -> None:
        files = self.files
        self.builder.add_file(
            path, columns=None if self.columns is None else list(map(str, self.columns)),
            reverse=self.reverse, undirected=self.undirected, strict=self.strict,
            format=files.format or "", header=files.header, delimiter=files.delimiter,
            where=files.conditions(), skip_bad_lines=files.skip_bad_lines, comments=files.comments,
            quotes=files.quotes, split=files.split, null=files.nulls, names=files.names)
        self.is_empty = False

    def _add_table(self, table: Any) -> None:
        names = _column_names(table)
        source, target = choose_columns(names, self.columns)
        ends = as_column(table[source]), as_column(table[target])
        if self.columns is None and len(names) >= 4 and all(map(_holds_dates, ends)):
            self._warn(f"the columns {source!r} and {target!r} are read as vertices, but seem to "
                       "hold dates; name the ends with columns=(source, target)")
        self._add_columns(*ends, named=True)

    def _add_items(self, items: Iterator[Any]) -> None:
        # Items go in runs of one type, so that a frame after some pairs is not unpacked as a pair.
        # After pairs, a str is an error and not a path, even if a file has that name.
        among_pairs = False
        for _, run in itertools.groupby(items, type):
            for first in run:
                if _is_part(first) and not (among_pairs and isinstance(first, str)):
                    self.add(first)
                else:
                    among_pairs = True
                    self._add_pairs(itertools.chain([first], run))

    def _add_pairs(self, pairs: Iterable[Any]) -> None:
        for batch in _batches(pairs):
            # "ab", {"a": 1, "b": 2} and {1, 2} would all unpack.
            odd = {kind for kind in set(map(type, batch))
                   if issubclass(kind, (str, bytes, bytearray, Mapping))
                   or not hasattr(kind, "__getitem__")}
            if odd or set(map(len, batch)) != {2}:
                wrong = next(pair for pair in batch if type(pair) in odd or len(pair) != 2)
                raise ValueError(f"an edge is a pair (source, target), not {wrong!r}")
            self._add_columns([source for source, _ in batch], [target for _, target in batch])

    def _add_graph(self, graph: Any) -> None:
        if len(set(map(type, graph))) > 1 and len(set(map(_native.name_of, graph))) < len(graph):
            raise ValueError("the graph has two nodes with one name, such as 7 and '7'")
        self.add_vertices(graph)
        # An undirected graph lists each edge at both of its ends.
        self._add_pairs((node, next_) for node, nexts in graph.adjacency() for next_ in nexts)

    def _add_matrix(self, matrix: Any) -> None:
        """Each stored entry is an edge from its row to its column, as in scipy.sparse.csgraph."""
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"an adjacency matrix is square, not of the shape {matrix.shape}")
        entries = matrix.tocoo()
        if zeros := len(entries.data) - np.count_nonzero(entries.data):
            self._warn(f"the matrix stores zeros ({zeros}), which are edges; to drop them, "
                       "make it a CSR matrix and call its eliminate_zeros()")
        self._add_columns(entries.row, entries.col)
        alone = np.ones(matrix.shape[0], dtype=np.bool_)
        alone[entries.row] = alone[entries.col] = False
        self.add_vertices(np.flatnonzero(alone))

    def _warn(self, message: str) -> None:
        if self.strict:
            raise InputError(message)
        if message not in self.warnings:
            self.warnings.append(message)

    def _refuse_filters(self) -> None:
        # Ignoring one of these options would index another graph than the one meant.
        if self.files.where:
            raise ValueError("where filters files; filter other edges before passing them")
        if self.files.split is not None or self.files.nulls:
            raise ValueError("split and null apply to files; prepare other edges beforehand")

    def _add_columns(self, sources: Any, targets: Any, named: bool = False) -> None:
        self._refuse_filters()
        if self.columns is not None and not named:
            raise ValueError("columns chooses from a file or a DataFrame; these edges have none")
        sources, targets = as_column(sources), as_column(targets)
        if len(sources) != len(targets):
            raise ValueError(f"{len(sources)} sources do not pair with {len(targets)} targets")
        self.is_empty &= len(sources) == 0
        if self.undirected or not self.reverse:
            self.builder.add_edges(sources, targets)
        if self.undirected or self.reverse:
            self.builder.add_edges(targets, sources)
