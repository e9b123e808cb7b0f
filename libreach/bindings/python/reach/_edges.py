"""Python's many representations of a graph, fed to the builder a part at a time."""

import array
import collections
import itertools
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _native
from ._columns import as_column, edge_columns, encoded, offers_arrow, refuse_byte_buffer
from ._errors import InputError
from ._files import COLUMNAR_FORMATS, Files, named_errors
from ._index import Index, reopen
from ._options import OptionTexts
from ._tables import is_stream, is_table, label_of, read_table

_BATCH_ROWS = 1 << 16
_PATHS = (str, os.PathLike)
_TEXT_OPTIONS = ("header", "delimiter", "comments", "quotes", "split", "names", "encoding")


def _batches(items: Iterable[Any]) -> Iterator[list[Any]]:
    rest = iter(items)
    while batch := list(itertools.islice(rest, _BATCH_ROWS)):
        yield batch


def _is_column(value: Any) -> bool:
    if isinstance(value, (list, range, array.array, collections.deque)):
        return True
    # The arrays of Arrow and the Series of polars have one dimension, but no `ndim`.
    is_array = hasattr(value, "__array__") or is_stream(value)
    return getattr(value, "ndim", is_array) == 1 and not is_table(value)


def _is_sparse_matrix(value: Any) -> bool:
    return hasattr(type(value), "tocoo")


def _is_graph(value: Any) -> bool:
    return hasattr(type(value), "adjacency") and hasattr(type(value), "is_directed")


def _is_igraph(value: Any) -> bool:
    return hasattr(type(value), "get_edgelist") and hasattr(type(value), "is_directed")


def _is_columns(value: Any) -> bool:
    """Types decide and lengths do not, so that data is read alike whatever its size."""
    return isinstance(value, tuple) and len(value) > 0 and all(map(_is_column, value))


def _is_part(value: Any) -> bool:
    """Whether an item of an iterable is many edges, and not one."""
    return (isinstance(value, (*_PATHS, Index)) or is_table(value) or _is_graph(value)
            or _is_igraph(value) or offers_arrow(value) and not hasattr(value, "__array__")
            or getattr(value, "ndim", 0) == 2 or _is_columns(value))


def _is_collection_of_pairs(value: Any) -> bool:
    """A tuple is none: a tuple of tuples is an edge between two of networkx's tuple nodes."""
    if isinstance(value, Iterator):
        return True
    return isinstance(value, (list, Set, collections.deque)) and isinstance(
        next(iter(value), ()), (tuple, list))


def _columns_of(rows: Iterable[Any], width: int, rule: str) -> Iterator[list[list[Any]]]:
    """The columns of each batch of rows. `rule` says what a row is."""
    for batch in _batches(rows):
        # "ab", {"a": 1, "b": 2} and {1, 2} would all unpack.
        odd = {kind for kind in set(map(type, batch))
               if issubclass(kind, (str, bytes, bytearray, memoryview, Mapping))
               or not hasattr(kind, "__getitem__")}
        if odd or set(map(len, batch)) != {width}:
            wrong = next(row for row in batch if type(row) in odd or len(row) != width)
            raise ValueError(f"{rule}, not {wrong!r}")
        cells = list(itertools.chain.from_iterable(batch))
        yield [cells[place::width] for place in range(width)]


def paths_of(table: Any) -> list[bytes]:
    """Empty unless a table of aliases is given as a path, or as a list of paths."""
    paths = table if isinstance(table, list) else [table]
    return list(map(encoded, paths)) if all(isinstance(path, _PATHS) for path in paths) else []


def alias_columns(table: Any) -> Iterator[list[_native.Column]]:
    """The vertices and the aliases of a table in memory, a batch at a time."""
    if is_table(table) or _is_columns(table) and len(table) != 2:
        raise TypeError("for aliases or labels in columns, pass the tuple (vertices, names)")
    rows = table.items() if hasattr(table, "items") else table
    return map(edge_columns, [table] if _is_columns(table) else _columns_of(
        rows, 2, "an alias or a label is a pair (vertex, name)"))


@dataclass
class Feed:
    """Edges that a function adds, such as those from a cluster."""

    add_to: Callable[["EdgeReader"], None]


@dataclass
class EdgeReader:
    """Tells the kinds of edges apart, and adds them to a builder."""

    builder: Any
    """A `_native.Builder`, or for an update a `_native.Changes`."""
    columns: Sequence[Any] | None
    relation: Any
    options: OptionTexts
    files: Files
    warnings: list[str] = field(default_factory=list)
    """The builder keeps the warnings about the files that it reads itself."""
    options_are_for_tables: bool = False
    """Whether the library applies the options that come with an index to tables of aliases."""
    _is_empty: bool = True
    """Whether nothing has been added: no edge, no vertex and no file."""
    _kinds: set[str] = field(default_factory=set)
    """The kinds of the files that were added. Other edges count as ""."""
    _empty_files: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.relation = None if self.relation is False else self.relation

    def add(self, edges: Any) -> None:
        if isinstance(edges, _PATHS):
            self.add_file(encoded(edges))
        elif isinstance(edges, Index):
            self._add_index(edges)
        elif isinstance(edges, Feed):
            edges.add_to(self)
        elif hasattr(type(edges), "__dask_graph__"):
            raise TypeError("a Dask collection goes to reach.dask.build")
        elif is_table(edges) or is_stream(edges):
            for columns in read_table(edges, self.columns, self.relation, self._warn):
                self._add_columns(columns, named=True)
        elif _is_sparse_matrix(edges):
            self._add_matrix(edges)
        elif _is_graph(edges):
            self._add_graph(edges)
        elif _is_igraph(edges):
            self._add_igraph(edges)
        elif _is_columns(edges):
            if len(edges) != self._width:
                raise ValueError(f"a tuple of lists or arrays is (sources, targets), or with "
                                 f"relation=True (sources, targets, relations), but this one has "
                                 f"{len(edges)}; if they are edges, pass a list of them")
            self._add_columns(edges)
        elif isinstance(edges, np.ndarray) and edges.ndim == 2:
            if edges.shape[1] != self._width:
                raise ValueError(f"an array of edges has the shape (n, 2), or with relation=True "
                                 f"(n, 3), not {edges.shape}")
            self._add_columns([*(edges.A if isinstance(edges, np.matrix) else edges).T])
        elif isinstance(edges, Iterable) and not isinstance(edges, (bytes, dict)):
            self._add_items(iter(edges))
        else:
            raise TypeError(f"cannot take edges from a {type(edges).__name__}")

    def add_file(self, path: bytes, reports: Sequence[Any] = ()) -> None:
        """`reports` are those of the workers, if they have read the file."""
        kind = self.kind_to_read(path)
        self._kinds.add(kind)
        self._is_empty = False
        if kind in ("", "index"):
            if kind != "index":
                label_of(self.relation)
            self.builder.add_file(path, kind == "index" and not self.options_are_for_tables,
                                  reports)
            return
        self.files.require_apart(path)
        if not reports and self.add_columnar_file(path, kind) is None:
            self._empty_files.append(os.fsdecode(path))

    def kind_to_read(self, path: bytes) -> str:
        """As `Files.kind`, unless the option `format` says otherwise."""
        kind, [[format]] = self.files.kind(path), self.options.get("format", [[b""]])
        if format in COLUMNAR_FORMATS and kind == "":
            os.stat(path)
            raise InputError(f"{os.fsdecode(path)}: is no file of Parquet or Arrow, or is a pipe")
        return kind if kind == "index" or format in (b"", *COLUMNAR_FORMATS) else ""

    def add_columnar_file(self, path: bytes, kind: str,
                          row_groups: range | None = None) -> list[str] | None:
        """Returns `FileRowRules.usual_values`, or None if there is no edge and no vertex."""
        name = os.fsdecode(path)
        if stray := [option for option in _TEXT_OPTIONS if option in self.options]:
            raise ValueError(f"{name}: `{stray[0]}` does not apply to this {kind}")
        with self.files.unpacked(path) as content, named_errors(name, kind):
            from ._arrow_files import opened
            from ._arrow_rows import FileRows
            with opened(content, kind, row_groups) as reader:
                rows = FileRows(reader, self.columns, self.relation, self.options)
                for columns in rows:
                    self.builder.add_edges(columns, rows.rules)
        for warning in rows.warnings + rows.rules.warnings():
            self._warn(f"{name}: {warning}")
        return None if rows.rules.is_empty() else rows.rules.usual_values()

    def add_parts(self, count: int, parts: Iterable[bytes], warnings: list[str]) -> None:
        """Takes what `_native.make_part` has made of a frame's edges, which need no reversing."""
        self._refuse_filters()
        for warning in warnings:
            self._warn(warning)
        self.builder.expect_parts(count, True)
        for part in parts:
            self._is_empty &= not self.builder.add_part(part)

    def add_vertices(self, vertices: Iterable[Any]) -> None:
        if isinstance(vertices, (str, bytes)):
            raise TypeError(f"vertices is an iterable of vertices, not the one name {vertices!r}")
        refuse_byte_buffer(vertices)
        is_array = hasattr(vertices, "__array__") or offers_arrow(vertices)
        for batch in [vertices] if is_array else _batches(vertices):
            self.builder.add_vertices(column := as_column(batch))
            self._is_empty &= column.shape == (0,)

    def check_added(self) -> None:
        """For when all has been added, and nothing excluded. Changes to an index may be empty."""
        for name in [] if "index" in self._kinds else self._empty_files:
            self._warn(f"{name}: it holds no edge and no vertex")
        if self._is_empty and "strict" in self.options:
            raise InputError("there are no edges and no vertices")

    def refuse_idle_options(self) -> None:
        """For when all has been added and excluded."""
        changing = self.options.keys() & {"reverse", "undirected", "where"}
        if changing and self._kinds == {"index"} and not self.options_are_for_tables:
            raise ValueError("reverse, undirected and where do not apply to an index, which is "
                             "taken as it is; to change its edges, build from its edges()")

    @property
    def _width(self) -> int:
        """The items of an edge whose parts have no names."""
        return 2 if self.relation is None else 3

    def _add_index(self, index: Index) -> None:
        reopen(index._whole_file(), index._checksum).close()
        self.add_file(encoded(index.file))

    def _add_items(self, items: Iterator[Any], among_pairs: bool = False) -> None:
        # Items go in runs of one type, so that a frame after some pairs is not unpacked as a pair.
        # After pairs, a str is an error and not a path, even if a file has that name.
        for _, run in itertools.groupby(items, type):
            for first in run:
                if _is_part(first) and not (among_pairs and isinstance(first, str)):
                    self.add(first)
                elif _is_collection_of_pairs(first):
                    self._add_items(iter(first), among_pairs=True)
                else:
                    among_pairs = True
                    self._add_pairs(itertools.chain([first], run))

    def _add_pairs(self, pairs: Iterable[Any]) -> None:
        for columns in _columns_of(pairs, self._width, "an edge is a pair (source, target), or "
                                   "with relation=True a triple (source, target, relation)"):
            self._add_columns(columns)

    def _add_graph(self, graph: Any) -> None:
        if len(set(map(type, graph))) > 1 and len(set(map(_native.name_of, graph))) < len(graph):
            raise ValueError("the graph has two nodes with one name, such as 7 and '7'")
        self.add_vertices(graph)
        # An undirected graph lists each edge at both of its ends.
        edges = ((a, b, data) for a, nexts in graph.adjacency() for b, data in nexts.items())
        if self.relation is None:
            self._add_pairs((a, b) for a, nexts in graph.adjacency() for b in nexts)
        elif self.relation is True and graph.is_multigraph():
            self._add_pairs((a, b, key) for a, b, keys in edges for key in keys)
        else:
            label = label_of(self.relation)
            if graph.edges and not any(label in data for *_, data in graph.edges(data=True)):
                raise ValueError(f"no edge of the graph has the attribute {label!r}")
            if graph.is_multigraph():
                edges = ((a, b, data) for a, b, keys in edges for data in keys.values())
            self._add_pairs((a, b, data.get(label)) for a, b, data in edges)

    def _add_igraph(self, graph: Any) -> None:
        names = np.arange(graph.vcount())
        if "name" in graph.vertex_attributes():
            names = np.fromiter(graph.vs["name"], dtype=object)
            if len(set(map(_native.name_of, names))) < len(names):
                raise ValueError("the graph has two vertices with one name")
        self.add_vertices(names)
        sources, targets = names[np.array(graph.get_edgelist(), dtype=np.intp).reshape(-1, 2).T]
        related = []
        if self.relation is not None and graph.ecount():
            if (label := label_of(self.relation)) not in graph.edge_attributes():
                raise ValueError(f"no edge of the graph has the attribute {label!r}")
            related = [graph.es[label]]
        self._add_columns([sources, targets, *related])
        if not graph.is_directed() and "undirected" not in self.options:
            self._add_columns([targets, sources, *related])

    def _add_matrix(self, matrix: Any) -> None:
        """Each stored entry is an edge from its row to its column, as in scipy.sparse.csgraph."""
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"an adjacency matrix is square, not of the shape {matrix.shape}")
        entries = matrix.tocoo()
        if zeros := len(entries.data) - np.count_nonzero(entries.data):
            self._warn(f"the matrix stores zeros ({zeros}), which are edges; to drop them, "
                       "make it a CSR matrix and call its eliminate_zeros()")
        self._add_columns([entries.row, entries.col, entries.data][:self._width])
        alone = np.ones(matrix.shape[0], dtype=np.bool_)
        alone[entries.row] = alone[entries.col] = False
        self.add_vertices(np.flatnonzero(alone))

    def _warn(self, message: str) -> None:
        if "strict" in self.options:
            raise InputError(message)
        if message not in self.warnings:
            self.warnings.append(message)

    def _refuse_filters(self) -> None:
        # Ignoring one of these options would index another graph than the one meant.
        if "where" in self.options:
            raise ValueError("where filters files; filter other edges before passing them")
        if "split" in self.options or "null" in self.options:
            raise ValueError("split and null apply to files; prepare other edges beforehand")

    def _add_columns(self, columns: Sequence[Any], named: bool = False) -> None:
        self._refuse_filters()
        if self.columns is not None and not named:
            raise ValueError("columns chooses from a file or a DataFrame; these edges have none")
        self.builder.add_edges(ready := edge_columns(columns), None)
        if ready[0].shape != (0,):
            self._is_empty = False
            self._kinds.add("")
