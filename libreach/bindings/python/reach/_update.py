"""Changes to an index, as a layer over it."""

import warnings
from collections.abc import Iterable
from typing import Any

from . import _native
from ._columns import Path, Vertex, encoded
from ._edges import EdgeReader
from ._errors import InputWarning
from ._files import Files
from ._index import Index
from ._options import option_texts


def update(index: Index | Path, path: Path | None, *, add: Any = (), remove: Any = (),
           vertices: Iterable[Vertex] = (), **options: Any) -> Index:
    """Applies changes at once, in a time that follows their number, and returns the changed index.

    The changes go to a layer at `path`, which must be in the index's folder, and may be the index's
    own path. They apply to the file as it is now, so overlapping updates lose nothing. If `path` is
    None, the layer is in memory alone. An Index that is open keeps its answers in either case.

    `reach.build` folds a layer into a plain index, and a RuntimeWarning says when that is due.

    add, remove: edges by their true names, given as for `reach.build`. Removals come first. An edge
        with a relation loses only that relation. Removing an edge that is not there is an
        InputWarning, or with `strict` an error.
    vertices: new vertices that no edge touches.
    options: the keywords of `reach.build` that say how to read edges.
    """
    texts = option_texts(**options)
    changes = _native.Changes(texts)
    reader = EdgeReader(changes, options.get("columns"), options.get("relation"), texts,
                        Files(encoded(path or ""), b"", b""))
    reader.add(add)
    reader.add_vertices(vertices)
    changes.start_excluding()
    reader.add(remove)
    if path is None:
        base = index if isinstance(index, Index) else Index(index)
        native, should_fold, found = changes.apply_in_memory(base._native)
        result = base._with(native, _is_stored=False)
    else:
        source = index._whole_file() if isinstance(index, Index) else index
        native, should_fold, found = changes.apply_to_file(encoded(source), encoded(path))
        result = Index.__new__(Index)._start(native, path)
    for warning in found + reader.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    if should_fold and path is not None:
        warnings.warn(f"{path}: the layer has grown large or slow; fold it with reach.build",
                      RuntimeWarning, stacklevel=2)
    return result
