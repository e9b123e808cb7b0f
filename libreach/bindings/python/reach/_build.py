"""Edges to an index file."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from . import _native
from ._columns import Path, Vertex, encoded
from ._edges import EdgeReader, alias_columns, paths_of
from ._errors import InputWarning
from ._files import Files
from ._index import Index, reopen
from ._options import option_texts


@dataclass(frozen=True)
class Progress:
    """A report on a running build."""

    stage: str
    scan: int
    """Counts from 1 in a stage that passes over its data many times."""
    done: int
    total: int
    """0 when unknown."""
    unit: str
    """What `done` and `total` count."""


def build(edges: Any, path: Path, *, vertices: Iterable[Vertex] = (),
          columns: Sequence[Any] | None = None, reverse: bool = False, undirected: bool = False,
          format: str | None = None, header: bool | None = None, delimiter: str | None = None,
          where: Mapping[Any, Any] | None = None, skip_bad_lines: bool = False,
          memory: int | str | None = None, tmp_dir: Path | None = None, threads: int | None = None,
          lean: bool = False, max_size: int | str | None = None, method: str | None = None,
          method_options: Mapping[str, object] | None = None,
          on_progress: Callable[[Progress], object] | None = None, comments: bool = True,
          quotes: bool = True, split: str | None = None, null: Vertex | Iterable[Vertex] = (),
          names: Literal["ids", "labels"] | None = None, strict: bool = False,
          relation: Any = None, via: str | Iterable[str | Iterable[str]] = (),
          without: Any = None, encoding: str | None = None, keep_metadata: bool = False,
          aliases: Any = (), labels: Any = (), no_aliases: bool = False) -> Index:
    """Indexes a graph, writes the index to `path` in one step, and returns it opened.

    A build releases the GIL and stops at Ctrl-C. A build that fails leaves `path` as it was.

    edges: a file, in any format that the command reads, or Parquet or Arrow; an Index; a tuple
        (sources, targets) of arrays, Series or lists; an array of shape (n, 2); an iterable of
        pairs; a DataFrame or LazyFrame, an Arrow table or stream, a DuckDB relation, or a
        structured array; a SciPy sparse matrix; a graph of networkx or igraph; or an iterable of
        any of these, which is taken one part at a time. An index among them may be at `path`.
    vertices: vertices that exist even if no edge touches them.
    columns: the source's and the target's column: labels of a DataFrame; in a file, names from the
        header or numbers from 1 up.
    reverse: reverse every edge.
    undirected: take every edge in both directions.
    format, header, delimiter: how to read a file, where its content does not tell.
    where: a value, or a list of values, for some columns of a file. Only such rows count.
    skip_bad_lines: skip the rows of a file that cannot be read, with an InputWarning.
    memory: the most that the builder may take: bytes, or a size such as "2G". The default is half
        of the machine's memory. The caller's own data is not counted.
    tmp_dir: where to spill what does not fit. The default is beside the index.
    threads: the default is one for each processor. The file does not depend on it.
    lean: leave out the edges, which paths and listings need.
    max_size: the most that the file may take.
    method, method_options: the indexing method, and values for its options. The default is
        "hybrid", or for a layer the method of its base.
    on_progress: called about ten times a second. What it raises ends the build.
    comments, quotes: False makes # and %, or ", ordinary characters of a file.
    split: the character between several vertices in one cell of a file.
    null: a text, or a list of texts, that stands for no vertex in a file, such as "NA".
    names: whether "ids" or "labels" name the vertices of a file that has both.
    strict: raise an InputError, and keep the old index, where there would be an InputWarning about
        how edges are read, or an empty graph.
    relation: the column or the edge attribute that holds each edge's relation. Edges whose parts
        have no names are then triples (source, target, relation); for those alone, pass True.
    via: sets of relations that get labels of their own, for `Index.via`. Each is a list, or names
        with commas between them.
    without: edges to leave out, given and read as `edges` are. An edge with a relation loses only
        that relation.
    encoding: a text file's character encoding, by a name that iconv knows, such as "windows-1251".
    keep_metadata: make edges of the relations that an ontology marks as metadata tags too.
    aliases, labels: further names of vertices, and the name by which people know each: a text file
        or a list of them, a mapping, a tuple of columns (vertices, names), or pairs. If `edges` is
        an index alone, the keywords for reading apply to these files.
    no_aliases: leave out the aliases that ontologies, graph files and indexes bring with them.
    """
    options = option_texts(
        columns=columns, reverse=reverse, undirected=undirected, format=format, header=header,
        delimiter=delimiter, where=where, skip_bad_lines=skip_bad_lines, memory=memory,
        tmp_dir=tmp_dir, threads=threads, lean=lean, max_size=max_size, method=method,
        comments=comments, quotes=quotes, split=split, null=null, names=names, strict=strict,
        relation=relation, via=via, encoding=encoding, keep_metadata=keep_metadata,
        no_aliases=no_aliases)
    method_texts = {name: str(value) for name, value in (method_options or {}).items()}
    tables = {"aliases": aliases, "labels": labels}
    table_files = {name: [[file] for file in paths_of(table)] for name, table in tables.items()}
    builder = _native.Builder(encoded(path), options | table_files, method_texts,
                              _with_fields(on_progress))
    try:
        files = Files(encoded(path), encoded(tmp_dir or ""), options.get("memory", [[b""]])[0][0])
        reader = EdgeReader(builder, columns, relation, options, files)
        reader.options_are_for_tables = any(table_files.values()) and without is None and (
            isinstance(edges, Index) or len(paths_of(edges)) == 1)
        for name, table in tables.items():
            for batch in [] if table_files[name] or table is None else alias_columns(table):
                builder.add_aliases(batch, name == "labels")
        reader.add(edges)
        reader.add_vertices(vertices)
        reader.check_added()
        if without is not None:
            builder.start_excluding()
            reader.add(without)
        reader.refuse_idle_options()
        checksum, library_warnings = builder.finish()
    finally:
        builder.close()
    for warning in library_warnings + reader.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return reopen(path, checksum, takes_updates=True)


def _with_fields(handler: Callable[[Progress], object] | None) -> Callable[..., object] | None:
    if handler is None:
        return None
    call = handler
    return lambda *fields: call(Progress(*fields))
