"""Tables in memory, and the choice of the columns that hold a table's edges."""

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._columns import edge_columns, is_frame, offers_arrow
from ._options import check_columns, text_of

_SAMPLED_ROWS = 300

Warn = Callable[[str], object]


def is_table(value: Any) -> bool:
    return is_frame(value) or isinstance(value, np.ndarray) and value.dtype.names is not None


def is_stream(value: Any) -> bool:
    """Whether the rows come only through Arrow's C interface, as those of a DuckDB relation do.
    A reader of pyarrow is instead an iterable of tables."""
    return offers_arrow(value) and not hasattr(value, "__array__") and not hasattr(
        type(value), "read_next_batch")


def label_of(relation: Any) -> Any:
    """`relation`, for edges whose columns or attributes have names."""
    if relation is True:
        raise ValueError("relation=True is for triples; for these edges, give the name of the "
                         "column or the attribute")
    return relation


def require_columns(names: list[Any], wanted: Iterable[Any]) -> list[Any]:
    wanted = list(wanted)
    for name in wanted:
        if names.count(name) != 1:
            raise ValueError(f"the table has no one column {name!r}; it has {names}")
    return wanted


def pandas_index(schema: Any) -> dict[str, range | None]:
    """The levels of a pandas index that an Arrow schema records. pandas stores a level as one of
    the last columns (None here), or as a range in the metadata alone."""
    levels: dict[str, range | None] = {}
    for level in (getattr(schema, "pandas_metadata", None) or {}).get("index_columns", []):
        if isinstance(level, str):
            if level in schema.names and not level.startswith("__index_level_"):
                levels[level] = None
        elif level["name"] is not None and level["name"] not in schema.names:
            levels[level["name"]] = range(level["start"], level["stop"], level["step"])
    return levels


def choose_columns(names: Iterable[Any], ends: Sequence[Any] | None, relation: Any, warn: Warn,
                   levels: Mapping[str, range | None] = {}, head: Any = None) -> list[Any]:
    """The source's column, the target's, and the relation's if there is one. The ends are as given,
    or as named, or the only two other columns.

    `levels` come first, as `to_csv` writes them. Whether a level holds the items that another
    column refers to depends on the first rows, which `head` has as an Arrow table.
    """
    check_columns(ends)
    names = [*levels, *(name for name in names if name not in levels)]
    related = require_columns(names, [] if relation is None else [label_of(relation)])
    if ends is None:
        others = [name for name in names
                  if name not in related and not str(name).startswith("__index_level_")]
        ends = [name for name in others if levels.get(name) is None]
        cells = head[:_SAMPLED_ROWS].to_pydict() if levels else {}
        rows = [[b"" if cell is None else text_of(cell) for cell in row]
                for row in zip(*(cells.get(name, levels.get(name) or ()) for name in others))]
        if named := _native.named_ends(list(map(text_of, others)), rows):
            ends = source, target = others[named[0]], others[named[1]]
            if named[2]:
                warn(f"read edges from {source!r} to {target!r}, though the names leave a doubt; "
                     f"if that is right, pass columns={ends}")
        if len(ends) != 2:
            raise ValueError(f"which of {names} are an edge's ends? Pass columns=(source, target)")
    return require_columns(names, ends) + related


def read_table(table: Any, ends: Sequence[Any] | None, relation: Any,
               warn: Warn) -> Iterator[list[_native.Column]]:
    """The columns of the table's edges, a batch at a time."""
    if is_stream(table):
        stream = _native.ArrowSource(table)
        chosen = choose_columns(names := stream.columns, ends, relation, warn)
        batches = iter(functools.partial(stream.next_batch, list(map(names.index, chosen))), [])
    else:
        names, levels = _labels(table)
        chosen = choose_columns(names, ends, relation, warn, levels, table)
        if _is_lazy(table):
            table = table.select(list(dict.fromkeys(chosen))).collect()
        batches = iter([edge_columns([table[name] if name in names else levels[name]
                                      for name in chosen])])
    for number, batch in enumerate(batches):
        if number == 0 and ends is None and len(names) >= 4 and all(map(_holds_dates, batch[:2])):
            warn(f"the columns {chosen[0]!r} and {chosen[1]!r} are read as vertices, but seem to "
                 "hold dates; name the ends with columns=(source, target)")
        yield batch


def _is_lazy(table: Any) -> bool:
    return hasattr(type(table), "collect") and hasattr(type(table), "collect_schema")


def _labels(table: Any) -> tuple[list[Any], dict[str, range | None]]:
    """The labels of the columns, and the levels of pandas' index."""
    if _is_lazy(table):
        return table.collect_schema().names(), {}
    if not hasattr(type(table), "column_names"):  # In Arrow, `columns` holds the values.
        return list(table.columns if is_frame(table) else table.dtype.names), {}
    # A range is out of date once the table has been sliced or filtered.
    levels = pandas_index(getattr(table, "schema", None)).items()
    return table.column_names, {name: rows for name, rows in levels
                                if rows is None or len(rows) == len(table)}


def _holds_dates(column: _native.Column) -> bool:
    first = column.tolist(_SAMPLED_ROWS)
    return len(first) > 0 and all(_native.is_date(_native.name_of(value)) for value in first)
