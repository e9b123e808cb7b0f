"""An index file, opened."""

import functools
import multiprocessing
import operator
import os
import pathlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NoReturn, TypeAlias, cast, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import ONE_VERTEX, Path, Vertex, Vertices, as_array, as_list, broadcast, encoded
from ._errors import Error, ReplacedError
from ._options import relation_names

_ENDS = ("source", "target")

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


class Index:
    """An index file, mapped into memory and answering from there. `reach.open` makes one.

    Threads may share an Index; long calls release the GIL and stop at Ctrl-C. An Index pickles as
    its path and checksum, so other processes map the same file, and a different file is an error.

    Vertices come back as int if all names of the index are non-negative integers, else as str.
    """

    _chosen: Chosen = ()
    # Not cached_property, whose lock a forked child may inherit from another thread.
    _info: Info | None = None
    _whole_info: Info | None = None

    def __init__(self, path: Path, *, verify: bool = False, prefault: bool = False,
                 private_copy: bool = False) -> None:
        """The same as `reach.open`."""
        self._native = _native.Index(encoded(path), verify, prefault, private_copy)
        self._file = os.fspath(pathlib.Path(os.fsdecode(path)).absolute())
        self._private_copy = private_copy

    @property
    def file(self) -> str:
        """The absolute path that the index was opened from."""
        return self._file

    @property
    def info(self) -> Info:
        """The counts, the options and the sections."""
        self._info = self._info or Info(**self._native.info())
        return self._info

    def via(self, *relations: Vertices) -> "Index":
        """The index of the same vertices, with only the edges that have one of these relations.

        `via("is_a", "part_of")`, `via(["is_a", "part_of"])` and `via("is_a,part_of")` are the same.
        An unknown relation is a ValueError that lists the known ones. A set that `reach.build`
        got in `via` answers from labels of its own. Any other set searches, or in a lean index
        raises UnsupportedError. The two indexes share the file, and close independently.
        """
        names = [name for some in relations for name in relation_names(some)]
        view = Index.__new__(Index)
        view._native = self._native.via(names)
        view._file, view._private_copy = self._file, self._private_copy
        view._chosen = (*self._chosen, names)
        view._whole_info = self._file_info
        return view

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
        starts, ends = as_array(sources), as_array(targets)
        if starts.shape and ends.shape and any(
                isinstance(side, (set, frozenset)) for side in (sources, targets)):
            raise TypeError("a set has no order to pair its vertices by; pass a list")
        try:
            shape = starts.shape if starts.shape == ends.shape else np.broadcast_shapes(
                starts.shape, ends.shape)
        except ValueError:
            raise ValueError(f"sources of shape {starts.shape} do not pair with targets of "
                             f"shape {ends.shape}") from None
        answers = np.empty(shape, dtype=np.bool_)
        self._native.reaches_all(broadcast(starts, shape), broadcast(ends, shape), strict,
                                 _options(max_depth, avoid), answers.reshape(-1))
        is_array = shape or isinstance(sources, np.ndarray) or isinstance(targets, np.ndarray)
        return answers if is_array else bool(answers)

    def path(self, source: Vertex, target: Vertex, *, max_depth: int | None = None,
             avoid: Vertices | None = None) -> list[Any] | None:
        """The vertices of a path with the fewest edges, both ends included; None if there is none.

        `max_depth` and `avoid` are as in `descendants`.
        An unknown vertex is a KeyError. A lean index has no edges, and raises UnsupportedError.
        """
        return self._names(self._native.path(source, target, _options(max_depth, avoid))) or None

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
        chosen = _options(max_depth, avoid, common, except_, among, nearest, inclusive)
        if distances:
            rows = self._native.descendant_distances(as_list(vertices), chosen)
            return self._table(rows, ("vertex",), "distance")
        return self._names(self._native.descendants(as_list(vertices), chosen))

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
        chosen = _options(max_depth, avoid, common, except_, among, nearest, inclusive)
        if distances:
            rows = self._native.ancestor_distances(as_list(vertices), chosen)
            return self._table(rows, ("vertex",), "distance")
        return self._names(self._native.ancestors(as_list(vertices), chosen))

    def count_descendants(self, vertices: Vertices, *, max_depth: int | None = None,
                          avoid: Vertices | None = None, common: bool = False,
                          except_: Vertices | None = None, among: Vertices | None = None,
                          nearest: bool = False, inclusive: bool = False) -> int:
        """The length of `descendants`, taken from the labels where possible."""
        chosen = _options(max_depth, avoid, common, except_, among, nearest, inclusive)
        return self._native.count_descendants(as_list(vertices), chosen)

    def count_ancestors(self, vertices: Vertices, *, max_depth: int | None = None,
                        avoid: Vertices | None = None, common: bool = False,
                        except_: Vertices | None = None, among: Vertices | None = None,
                        nearest: bool = False, inclusive: bool = False) -> int:
        """The length of `ancestors`, taken from the labels where possible."""
        chosen = _options(max_depth, avoid, common, except_, among, nearest, inclusive)
        return self._native.count_ancestors(as_list(vertices), chosen)

    def counts(self) -> Table:
        """The arrays "vertex", "descendants" and "ancestors": the exact counts of every vertex."""
        return self._table(self._native.closure_counts({}), ("vertex",), "descendants", "ancestors")

    def closure(self, *, max_depth: int | None = None, avoid: Vertices | None = None,
                among: Vertices | None = None, inclusive: bool = False,
                distances: bool = False) -> Table:
        """The arrays "source" and "target": each pair of distinct vertices with a path.

        `distances` adds the array "distance", and `among` keeps only pairs of its vertices.
        `inclusive` pairs each vertex with itself. `max_depth` and `avoid` are as in `descendants`.
        """
        chosen = _options(max_depth, avoid, among=among, inclusive=inclusive)
        if distances:
            return self._table(self._native.closure_distances(chosen), _ENDS, "distance")
        return self._table(self._native.closure_pairs(chosen), _ENDS)

    def reduction(self, *, among: Vertices | None = None) -> Table:
        """The arrays "source" and "target": the fewest edges between components that keep paths.

        One vertex stands for each component. With `among`, the hierarchy of just those vertices.
        """
        return self._table(self._native.reduction_edges(_options(among=among)), _ENDS)

    def edges(self, *, relations: bool = False) -> Table:
        """The arrays "source" and "target": the distinct edges of the graph.

        `relations` adds the array "relation". An edge then comes once for each relation that it
        has, or once with None if it has none.
        """
        if not relations:
            return self._table(self._native.graph_edges({}), _ENDS)
        table = self._table(self._native.numbered_edges({}), _ENDS, "relation")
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
        """Whether the index has a vertex of that name. A column of names is a TypeError."""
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
        return _unpickle, (self._file, self._file_info.checksum, self._private_copy, *self._chosen)

    @property
    def _file_info(self) -> Info:
        """The Info of the whole graph. After `via`, `info` may take a pass over the edges."""
        return self._whole_info or self.info

    @property
    def _has_integers(self) -> bool:
        return self._file_info.names != "text"

    def _names(self, handles: bytes) -> list[Any]:
        return self._native.names(handles, self._has_integers)

    def _table(self, rows: bytes, vertices: tuple[str, ...], *numbers: str) -> Table:
        """From rows of 32-bit numbers, of which the first are handles."""
        cells = np.frombuffer(rows, dtype=np.uint32).reshape(-1, len(vertices) + len(numbers)).T

        def names(handles: NDArray[np.uint32]) -> NDArray[Any]:
            return np.array(self._names(handles.tobytes()),
                            dtype=np.uint64 if self._has_integers else object)

        if cells[:len(vertices)].size > len(self):  # Then rows share the names' objects.
            every = names(np.arange(len(self), dtype=np.uint32))
            table = {name: every[handles] for name, handles in zip(vertices, cells)}
        else:
            table = {name: names(handles) for name, handles in zip(vertices, cells)}
        return table | dict(zip(numbers, cells[len(vertices):].astype(np.int64, order="C")))

    def _disable(self, error: Exception) -> None:
        self._native = cast(_native.Index, _Unusable(error))


def _options(max_depth: int | None = None, avoid: Vertices | None = None, common: bool = False,
             except_: Vertices | None = None, among: Vertices | None = None, nearest: bool = False,
             inclusive: bool = False) -> dict[str, Any]:
    """The options that narrow a question, with a key for each option that is set."""
    found: dict[str, Any] = {}
    if max_depth is not None:
        if operator.index(max_depth) < 0:
            raise ValueError(f"max_depth is a number of edges, and cannot be {max_depth}")
        found["max_depth"] = min(operator.index(max_depth), 2**64 - 1)
    for name, vertices in (("avoid", avoid), ("except_", except_), ("among", among)):
        if vertices is not None:
            found[name] = as_list(vertices)
    for name, is_on in (("common", common), ("nearest", nearest), ("inclusive", inclusive)):
        if is_on:
            found[name] = True
    return found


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


def reopen(path: Path, checksum: int, private_copy: bool = False, chosen: Chosen = ()) -> Index:
    """Opens the file that had `checksum`, and no other."""
    index = Index(path, private_copy=private_copy)
    if (found := index.info.checksum) != checksum:
        raise ReplacedError(f"{path}: is a different index now (checksum {found:016x}, not "
                            f"{checksum:016x}); open it again to use the new one")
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
        index._file, index._private_copy = path, private_copy
        index._disable(error)
        return index
