"""An index file, opened."""

import contextlib
import functools
import multiprocessing
import os
import pathlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NoReturn, TypeAlias, cast, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import (ONE_VERTEX, Path, Vertex, Vertices, as_list, count_or_all, encoded,
                       flattened, paired)
from ._errors import Error, ReplacedError, UnsupportedError
from ._options import relation_names
from ._sets import VertexSet

_NO_VERTEX = 2**32 - 1

Table: TypeAlias = dict[str, NDArray[Any]]
"""Equally long arrays by the names of their columns, as `pandas.DataFrame` takes them."""

Chosen = tuple[list[bytes], ...]
"""The relations of each call of `via` that led to an Index."""


@dataclass(frozen=True)
class Info:
    """What an index file holds, as `reach inspect` shows it."""

    format_version: int
    method: str
    names: str
    """How names are stored: "text", or for integers "dense", "bitmap" or "sorted"."""
    vertices: int
    edges: int
    """As read: repeats and self-loops count."""
    components: int
    dag_edges: int
    """Distinct edges between components."""
    levels: int
    """Components on the longest path."""
    file_bytes: int
    checksum: int
    """Stands for the whole file: equal files have equal checksums."""
    options: dict[str, str]
    notes: list[str]
    """What the builder left out of the file."""
    sections: dict[str, int]
    """The bytes of each section."""
    relations: dict[str, int] = field(default_factory=dict)
    """The distinct edges of each relation. After `Index.via`, only of the chosen relations."""
    labelled_sets: list[list[str]] = field(default_factory=list)
    """The sets of relations that have labels of their own."""
    aliases: int = 0
    """The distinct texts among the aliases and the labels."""


@dataclass(frozen=True)
class Layer:
    """How a layer differs from its base. An edge counts once for each relation that changes."""

    base: str
    """The base's file name, in the layer's folder. Empty for a layer in memory."""
    base_checksum: int
    added_edges: int
    removed_edges: int
    added_vertices: int


class Index:
    """An index file, mapped into memory and answering from there. `reach.open` makes one.

    Threads may share an Index; long calls release the GIL and stop at Ctrl-C. An Index pickles as
    its path and checksum, so other processes map the same file, and a different file is an error.

    Vertices come back as int if all names of the index are non-negative integers, else as str.
    Questions also take a vertex's aliases. The KeyError for an unknown vertex has its name, and
    then the cause if there is more to say, such as the vertices that share an alias.
    """

    _chosen: Chosen = ()
    # Not cached_property, whose lock a forked child may inherit from another thread.
    _info: Info | None = None
    _private_copy = False
    _is_stored = True
    """Whether `file` holds this index."""
    _buffer: memoryview | None = None
    """Keeps the bytes of `open_bytes` in place."""

    def __init__(self, path: Path, *, verify: bool = False, prefault: bool = False,
                 private_copy: bool = False) -> None:
        """The same as `reach.open`."""
        self._start(_native.Index(encoded(path), verify, prefault, private_copy), path)
        self._private_copy = private_copy

    @property
    def file(self) -> str:
        """The absolute path that the index was opened from. Empty after `open_bytes`."""
        return self._file

    @property
    def info(self) -> Info:
        """The counts, the options and the sections. Of a layer, takes a pass over the graph."""
        self._info = self._info or Info(**self._native.info())
        return self._info

    @property
    def layer(self) -> Layer | None:
        """The pending changes of `reach.update`, or None for a plain index."""
        fields = self._native.layer()
        return None if fields is None else Layer(*fields)

    def via(self, *relations: Vertices) -> "Index":
        """The index of the same vertices, with only the edges that have one of these relations.

        `via("is_a", "part_of")`, `via(["is_a", "part_of"])` and `via("is_a,part_of")` are the same.
        An unknown relation is a ValueError that lists the known ones. A set that `reach.build`
        got in `via` answers from labels of its own. Any other set searches, or in a lean index
        raises UnsupportedError. The two indexes share the file, and close independently.
        """
        names = [name for some in relations for name in relation_names(some)]
        return self._with(self._native.via(names), _chosen=(*self._chosen, names))

    # To a type checker, one name is also an iterable of names. Here it counts as one name.
    @overload
    def reaches(self, sources: Vertex, targets: Vertex, *,  # type: ignore[misc]
                strict: bool = True, max_depth: int | None = None,
                avoid: Vertices | None = None) -> bool: ...

    @overload
    def reaches(self, sources: Vertex | Iterable[Any], targets: Vertex | Iterable[Any], *,
                strict: bool = True, max_depth: int | None = None,
                avoid: Vertices | None = None) -> NDArray[np.bool_]: ...

    def reaches(self, sources: Vertex | Iterable[Any], targets: Vertex | Iterable[Any], *,
                strict: bool = True, max_depth: int | None = None,
                avoid: Vertices | None = None) -> bool | NDArray[np.bool_]:
        """Whether a path leads from a source to its target. Every vertex reaches itself.

        Two vertices give a bool. Arrays, lists or Series pair up by position and give a NumPy bool
        array; they broadcast, so one side may be a single vertex. Integer arrays are fastest.

        An unknown vertex is a KeyError, and a null is a TypeError. With `strict=False`, the pairs
        of both are answered False.
        `max_depth` and `avoid` are as in `descendants`, and may take a search for each pair.
        """
        if (isinstance(sources, ONE_VERTEX) and isinstance(targets, ONE_VERTEX)
                and max_depth is None and avoid is None):
            return self._native.reaches(sources, targets, strict)
        starts, ends, shape = paired(sources, targets)
        answers = np.empty(shape, dtype=np.bool_)
        self._native.reaches_all(starts, ends, strict, _options(max_depth, avoid),
                                 answers.reshape(-1))
        is_array = shape or isinstance(sources, np.ndarray) or isinstance(targets, np.ndarray)
        return answers if is_array else bool(answers)

    def path(self, source: Vertex, target: Vertex, *, max_depth: int | None = None,
             avoid: Vertices | None = None) -> list[Any] | None:
        """The vertices of a path with the fewest edges, both ends included; None if there is none.

        `max_depth` and `avoid` are as in `descendants`.
        An unknown vertex is a KeyError. A lean index has no edges, and raises UnsupportedError.
        """
        return self._vertices("REACH_PATH", [source, target], _options(max_depth, avoid)) or None

    @overload
    def descendants(self, vertices: Vertices, *, max_depth: int | None = None,
                    avoid: Vertices | None = None, common: bool = False,
                    except_: Vertices | None = None, among: Vertices | None = None,
                    nearest: bool = False, inclusive: bool = False,
                    distances: Literal[False] = False) -> list[Any]: ...

    @overload
    def descendants(self, vertices: Vertices, *, max_depth: int | None = None,
                    avoid: Vertices | None = None, common: bool = False,
                    except_: Vertices | None = None, among: Vertices | None = None,
                    nearest: bool = False, inclusive: bool = False,
                    distances: Literal[True]) -> Table: ...

    def descendants(self, vertices: Vertices, *, max_depth: int | None = None,
                    avoid: Vertices | None = None, common: bool = False,
                    except_: Vertices | None = None, among: Vertices | None = None,
                    nearest: bool = False, inclusive: bool = False,
                    distances: bool = False) -> list[Any] | Table:
        """What a vertex, or any of several, reaches: the nearest first, without those given.

        The options take effect in this order. The options that name vertices take one or several.

        inclusive: put each given vertex in the answer, at distance 0.
        max_depth: only paths of at most so many edges.
        avoid: answer as if these vertices were removed.
        common: what all the given reach, even if it is one of them. The order is not by distance.
        except_: leave out these vertices, and all that they reach.
        among: keep only these vertices, in this order.
        nearest: keep a vertex only if no other in the answer reaches it from outside its component.
        distances: return the arrays "vertex" and "distance" in a dict. Not with `common`.

        An unknown vertex is a KeyError. A lean index has no edges, and raises UnsupportedError
        unless there is `among` and none of `max_depth`, `avoid` and `distances`.
        """
        given, among = self._candidates("from", vertices, among)
        chosen = _options(max_depth, avoid, common, except_, among, nearest, inclusive)
        if distances:
            return self._table("REACH_DESCENDANT_DISTANCES", chosen, given)
        return self._vertices("REACH_DESCENDANTS", given, chosen)

    @overload
    def ancestors(self, vertices: Vertices, *, max_depth: int | None = None,
                  avoid: Vertices | None = None, common: bool = False,
                  except_: Vertices | None = None, among: Vertices | None = None,
                  nearest: bool = False, inclusive: bool = False,
                  distances: Literal[False] = False) -> list[Any]: ...

    @overload
    def ancestors(self, vertices: Vertices, *, max_depth: int | None = None,
                  avoid: Vertices | None = None, common: bool = False,
                  except_: Vertices | None = None, among: Vertices | None = None,
                  nearest: bool = False, inclusive: bool = False,
                  distances: Literal[True]) -> Table: ...

    def ancestors(self, vertices: Vertices, *, max_depth: int | None = None,
                  avoid: Vertices | None = None, common: bool = False,
                  except_: Vertices | None = None, among: Vertices | None = None,
                  nearest: bool = False, inclusive: bool = False,
                  distances: bool = False) -> list[Any] | Table:
        """What reaches a vertex, or any of several, with the options of `descendants`."""
        given, among = self._candidates("to", vertices, among)
        chosen = _options(max_depth, avoid, common, except_, among, nearest, inclusive)
        if distances:
            return self._table("REACH_ANCESTOR_DISTANCES", chosen, given)
        return self._vertices("REACH_ANCESTORS", given, chosen)

    def count_descendants(self, vertices: Vertices, *, max_depth: int | None = None,
                          avoid: Vertices | None = None, common: bool = False,
                          except_: Vertices | None = None, among: Vertices | None = None,
                          nearest: bool = False, inclusive: bool = False) -> int:
        """The length of `descendants`, taken from the labels where possible."""
        given, among = self._candidates("from", vertices, among)
        chosen = _options(max_depth, avoid, common, except_, among, nearest, inclusive)
        return self._native.count_listed("REACH_DESCENDANTS", given, chosen)

    def count_ancestors(self, vertices: Vertices, *, max_depth: int | None = None,
                        avoid: Vertices | None = None, common: bool = False,
                        except_: Vertices | None = None, among: Vertices | None = None,
                        nearest: bool = False, inclusive: bool = False) -> int:
        """The length of `ancestors`, taken from the labels where possible."""
        given, among = self._candidates("to", vertices, among)
        chosen = _options(max_depth, avoid, common, except_, among, nearest, inclusive)
        return self._native.count_listed("REACH_ANCESTORS", given, chosen)

    def select(self, expression: str, /, *, strict: bool = True, after: Vertex | None = None,
               limit: int | None = None, **sets: VertexSet | Vertices) -> VertexSet:
        """The set that an expression describes, as in `select("to($a) & $b", a="lib", b=tests)`.

        `reach select --help` has the expressions. `$NAME` stands for the keyword NAME, which is a
        VertexSet, a vertex or a column. Names that are passed so need no quoting.

        A bad expression is a ValueError, and an unknown vertex a KeyError unless `strict` is False.
        `after` and `limit` make only a page, as `VertexSet.list` gives it, with less work.
        """
        named = {name: self._set(members, strict) for name, members in sets.items()}
        found = self._native.select(_native.name_of(expression), named, strict, after,
                                    count_or_all("limit", limit))
        return VertexSet(self._with(self._native), found)

    def nearest(self, vertices: Vertices, among: VertexSet | Vertices, *, reverse: bool = False,
                strict: bool = True, threads: int | None = None) -> Table:
        """For each row of a column, the first members of `among` that it reaches, itself included.

        Returns the arrays "row" and "vertex", in the order of the rows, which count from 0. A row
        with no answer does not appear, and a component in an answer gives all its members.

        reverse: go against the edges.
        strict: if False, an unknown vertex or a null has no answer, and is no error.
        threads: the most to use. The default is one for each processor.
        """
        return self._rows(self._native.nearest(
            self._handles(flattened(vertices)[0], strict), self._set(among, strict),
            _row_options(reverse, threads)))

    def expand(self, vertices: Vertices, among: VertexSet | Vertices | None = None, *,
               reverse: bool = False, strict: bool = True, threads: int | None = None) -> Table:
        """For each row, all that it reaches, itself included. Otherwise as `nearest`."""
        return self._rows(self._native.expand(
            self._handles(flattened(vertices)[0], strict),
            None if among is None else self._set(among, strict), _row_options(reverse, threads)))

    def common(self, vertices: Vertices, others: Vertices | None = None, *, groups: Any = None,
               reverse: bool = False, strict: bool = True, threads: int | None = None) -> Table:
        """The first vertices that all of a group reach: lowest common ancestors, or merge bases.

        Either `others` pairs up with `vertices`, and the arrays are "row" and "vertex"; or `groups`
        has each row's group, and the arrays are "group" and "vertex", in the order of the groups.
        With `strict=False`, an unknown vertex is left out of its group. Otherwise as `nearest`.
        """
        if (others is None) == (groups is None):
            raise TypeError("common takes either a second column or groups")
        options = _row_options(reverse, threads)
        if groups is None:
            one, other, _ = paired(vertices, others, ("vertices", "others"))
            return self._rows(self._native.common_of_pairs(
                self._handles(one, strict), self._handles(other, strict), options))
        keys, numbers = _numbered(groups)
        table = self._rows(self._native.common_of_groups(
            self._handles(flattened(vertices)[0], strict), numbers, options))
        return {"group": table["row"] if keys is None else keys[table["row"]],
                "vertex": table["vertex"]}

    def count(self, vertices: Vertices, without: Vertices | None = None, *, reverse: bool = False,
              strict: bool = True, threads: int | None = None) -> NDArray[np.int64]:
        """For each row, how many vertices it reaches, itself included, that `without` does not.

        `without` pairs up with `vertices`, as in `reaches`. With `strict=False`, a row that has an
        unknown vertex counts -1. The other keywords are as in `nearest`.
        """
        if without is None:
            (column, shape), (other, _) = flattened(vertices), flattened([])
        else:
            column, other, shape = paired(vertices, without, ("vertices", "`without`"))
        counts = self._native.count(self._handles(column, strict), self._handles(other, strict),
                                    _row_options(reverse, threads))
        return np.frombuffer(counts, np.int64).reshape(shape)

    def resolve(self, names: Vertices) -> Any:
        """The true name for a name or an alias, or an array of objects for a column of them.

        None stands for a null, an unknown name, and an alias of several vertices.
        """
        column, shape = flattened(names)
        handles = self._handles(column, False)
        is_known = handles != _NO_VERTEX
        found = np.full(len(handles), None)
        found[is_known] = self._name_array(handles[is_known])
        return found.reshape(shape)[()]

    def label(self, vertices: Vertices, *, strict: bool = True) -> Any:
        """The label of a vertex, or an array of objects for a column. None stands for no label, and
        with `strict=False` for an unknown vertex or a null."""
        column, shape = flattened(vertices)
        return self._texts(self._native.labels, self._handles(column, strict)).reshape(shape)[()]

    def counts(self) -> Table:
        """The arrays "vertex", "descendants" and "ancestors": the exact counts of every vertex."""
        return self._table("REACH_COUNTS", {})

    def closure(self, *, max_depth: int | None = None, avoid: Vertices | None = None,
                among: Vertices | None = None, inclusive: bool = False,
                distances: bool = False, longest: bool = False) -> Table:
        """The arrays "source" and "target": each pair of distinct vertices with a path.

        `distances` adds the array "distance", and `among` keeps only pairs of its vertices.
        `longest` adds the array "longest": the most edges on a path between the two components.
        `inclusive` pairs each vertex with itself. `max_depth` and `avoid` are as in `descendants`.
        """
        chosen = _options(max_depth, avoid, among=among, inclusive=inclusive)
        if longest:
            table = self._table("REACH_CLOSURE_DISTANCE_RANGES", chosen)
            return {name: table[name] for name in table if distances or name != "distance"}
        return self._table("REACH_CLOSURE_DISTANCES" if distances else "REACH_CLOSURE", chosen)

    def reduction(self, *, among: Vertices | None = None) -> Table:
        """The arrays "source" and "target": the fewest edges between components that keep paths.

        One vertex stands for each component. With `among`, the hierarchy of just those vertices.
        """
        return self._table("REACH_REDUCTION", _options(among=among))

    def edges(self, *, relations: bool = False) -> Table:
        """The arrays "source" and "target": the distinct edges of the graph.

        `relations` adds the array "relation". An edge then comes once for each relation that it
        has, or once with None if it has none.
        """
        if not relations:
            return self._table("REACH_EDGES", {})
        table = self._table("REACH_RELATED_EDGES", {})
        names = np.array([*self._native.relations(), None], dtype=object)
        # The number for no relation is above all others.
        return table | {"relation": names.take(table["relation"], mode="clip")}

    def verify(self) -> None:
        """Reads the whole file, and raises a DamagedError that says where if any is damaged."""
        self._native.verify()

    def replaced(self) -> bool:
        """Whether a newer file is at the path. This Index keeps the answers of the old one."""
        return self._native.replaced()

    def close(self) -> None:
        """Unmaps the file, once calls on other threads have ended. Dropping the Index does too."""
        self._disable(ValueError(f"{self._file}: the index is closed"))

    def __contains__(self, vertex: object) -> bool:
        """Whether the index has a vertex of that true name. A column is a TypeError."""
        try:
            return self._native.contains(vertex)
        except TypeError:
            if isinstance(vertex, Iterable) and not isinstance(vertex, (tuple, frozenset)):
                raise
            return False

    def __len__(self) -> int:
        """The number of vertices."""
        return self._native.vertex_count()

    def __enter__(self) -> "Index":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        via = "".join(f" via {os.fsdecode(b','.join(names))!r}" for names in self._chosen[-1:])
        return f"<reach.Index {self._file!r}{via}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._stored_file(), self._checksum, self._private_copy, *self._chosen)

    def _start(self, native: _native.Index, path: Path | None) -> "Index":
        self._native, self._checksum, self._is_stored = native, native.checksum(), path is not None
        self._file = "" if path is None else os.fspath(pathlib.Path(os.fsdecode(path)).absolute())
        return self

    def _with(self, native: _native.Index, **changes: Any) -> "Index":
        """A copy that closes independently."""
        view = Index.__new__(Index)
        vars(view).update(vars(self), _native=native, _info=None, **changes)
        return view

    def _stored_file(self) -> str:
        if not self._is_stored:
            raise TypeError("this index is in memory alone; only an index in a file will do here")
        return self._file

    def _whole_file(self) -> str:
        """The file, as an input."""
        if self._chosen:
            raise ValueError("an index from `via` is no input; pass its edges(), as columns")
        return self._stored_file()

    def _candidates(self, function: str, vertices: Vertices,
                    among: Vertices | None) -> tuple[list[Any], Vertices | None]:
        """`vertices` as a list, and `among`. A VertexSet is cut down to what `function` reaches,
        so that the time does not depend on the set's size."""
        given = as_list(vertices)
        if isinstance(among, VertexSet):
            with contextlib.suppress(UnsupportedError):  # A lean index asks about each member.
                among = self.select(function + "($given) & $among", given=given, among=among)
        return given, among

    def _handles(self, column: _native.Column, strict: bool) -> NDArray[np.uint32]:
        return np.frombuffer(self._native.resolve(column, strict), np.uint32)

    def _set(self, members: VertexSet | Vertices, strict: bool) -> _native.VertexSet:
        if isinstance(members, VertexSet):
            return members._native
        return _native.VertexSet(self._native, flattened(members)[0], strict)

    def _texts(self, texts: Callable[[Any], list[Any]], handles: NDArray[Any]) -> NDArray[Any]:
        if len(handles) <= len(self):
            return np.array(texts(handles), dtype=object)
        # Rows share the objects. The last object is None, for the handle of no vertex.
        every = [*texts(np.arange(len(self), dtype=np.uint32)), None]
        return np.array(every, dtype=object).take(handles, mode="clip")

    def _name_array(self, handles: NDArray[np.uint32]) -> NDArray[Any]:
        if self._native.has_integers():
            return np.frombuffer(self._native.ids(handles), np.uint64)
        return self._texts(self._native.names, handles)

    def _names(self, handles: Any) -> list[Any]:
        names: list[Any] = self._name_array(np.frombuffer(handles, np.uint32)).tolist()
        return names

    def _rows(self, answer: tuple[Any, Any]) -> Table:
        return {"row": np.frombuffer(answer[0], np.int64),
                "vertex": self._name_array(np.frombuffer(answer[1], np.uint32))}

    def _vertices(self, listing: str, given: list[Any], options: dict[str, Any]) -> list[Any]:
        return self._names(self._native.listing(listing, given, options)[1])

    def _table(self, listing: str, options: dict[str, Any], given: Iterable[Any] = ()) -> Table:
        """One of the library's listings, whose first one or two columns hold vertices."""
        columns, rows = self._native.listing(listing, list(given), options)
        cells = np.frombuffer(rows, dtype=np.uint32).reshape(-1, len(columns)).T
        ends = 2 if "target" in columns else 1
        names = self._name_array(cells[:ends].ravel()).reshape(ends, -1)
        return dict(zip(columns, [*names, *cells[ends:].astype(np.int64, order="C")]))

    def _disable(self, error: Exception) -> None:
        self._native = cast(_native.Index, _Unusable(error))


def _options(max_depth: int | None = None, avoid: Vertices | None = None, common: bool = False,
             except_: Vertices | None = None, among: Vertices | None = None, nearest: bool = False,
             inclusive: bool = False) -> dict[str, Any]:
    """The options that narrow a question, with a key for each option that is set."""
    found: dict[str, Any] = {}
    if max_depth is not None:
        found["max_depth"] = count_or_all("max_depth", max_depth)
    for name, vertices in (("avoid", avoid), ("except_", except_), ("among", among)):
        if vertices is not None:
            found[name] = as_list(vertices)
    for name, is_on in (("common", common), ("nearest", nearest), ("inclusive", inclusive)):
        if is_on:
            found[name] = True
    return found


def _row_options(reverse: bool, threads: int | None) -> _native.RowOptions:
    return _native.RowOptions(bool(reverse), min(count_or_all("threads", threads or 0), 4096))


def _numbered(groups: Any) -> tuple[NDArray[Any] | None, NDArray[np.int64]]:
    """The distinct groups, and each row's place among them. Plain numbers stand for themselves."""
    keys = np.ravel(groups := groups if hasattr(groups, "__array__") else list(groups))
    # NumPy makes floats of integers with nulls or of mixed types, and rounding would join groups.
    if keys.dtype.kind == "f" and np.isnan(keys).any():
        raise TypeError("a group is NaN or another null; drop the missing values")
    if keys.dtype.kind == "f" and not hasattr(groups, "__array__"):
        keys = np.array(groups, object).ravel()
    if keys.dtype.kind in "iu" and (len(keys) == 0 or 0 <= keys.min() and keys.max() < 2**63):
        return None, np.ascontiguousarray(keys, np.int64)
    distinct, places = np.unique(keys, return_inverse=True)
    return distinct, places


class _Unusable:
    """Stands in for the extension module's index, so that no call needs to check for it."""

    def __init__(self, error: Exception) -> None:
        self._error = error

    def __getattr__(self, _: str) -> NoReturn:
        raise self._error.with_traceback(None)


def open(path: Path, *, verify: bool = False, prefault: bool = False,
         private_copy: bool = False) -> Index:
    """Maps an index file. Without options, this takes the same time whatever the file's size.

    verify: check the whole file first.
    prefault: bring the whole file into memory, so that the first queries do not wait for the disk.
    private_copy: read the file into this process's memory, in case it is overwritten in place.
    """
    return Index(path, verify=verify, prefault=prefault, private_copy=private_copy)


def open_bytes(buffer: Any, *, verify: bool = False, private_copy: bool = False) -> Index:
    """Opens an index that is in a bytes, or in any other contiguous buffer, in place.

    The keywords are those of `open`. A buffer that may change needs `private_copy`.
    """
    view = memoryview(buffer).cast("B")
    index = Index.__new__(Index)._start(_native.Index(view, verify, False, private_copy), None)
    index._buffer = None if private_copy else view
    return index


def reopen(path: Path, checksum: int, private_copy: bool = False, chosen: Chosen = (), *,
           takes_updates: bool = False) -> Index:
    """Opens the file that had `checksum`, or if it `takes_updates` a layer over that file."""
    index = Index(path, private_copy=private_copy)
    found, layer = index._checksum, index.layer
    if checksum not in (found, layer.base_checksum if layer and takes_updates else found):
        raise ReplacedError(f"{path}: is a different index now (checksum {found:016x}, not "
                            f"{checksum:016x}); open it again to use the new one")
    if layer is None:
        index._info = index.info  # Outlives `close`.
    return functools.reduce(Index.via, chosen, index)


def _unpickle(path: str, checksum: int, private_copy: bool, *chosen: list[bytes]) -> Index:
    try:
        return reopen(path, checksum, private_copy, chosen)
    except (OSError, Error) as error:
        if multiprocessing.parent_process() is None:
            raise
        # An error while a pool's worker unpickles a task ends the worker, and the pool then waits
        # for ever. The first call raises the error instead, to whoever submitted the task.
        index = Index.__new__(Index)
        index._file, index._checksum = path, checksum
        index._disable(error)
        return index
