"""The keywords of `build`, as texts for the library's table of options."""

import operator
from collections.abc import Mapping, Sequence, Set
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._columns import ONE_VERTEX, as_list, encoded, refuse_byte_buffer

OptionTexts: TypeAlias = dict[str, list[list[bytes]]]
"""For each option that is not at its default, the texts of each time that it is given."""


def option_texts(**keywords: Any) -> OptionTexts:
    """Checks only what is particular to Python's types. The library checks the values."""
    options = {name: _uses(name, value) for name, value in keywords.items() if value is not None}
    return {name: uses for name, uses in options.items() if uses}


def _uses(name: str, value: Any) -> list[list[bytes]]:
    match name:
        case "header" | "comments" | "quotes":
            # To pandas, header=0 means a header in the first row. To NumPy, comments="#" is a mark.
            if not isinstance(value, (bool, np.bool_)):
                takes = "True, False or None" if name == "header" else "True or False"
                raise TypeError(f"{name} is {takes}, not {value!r}")
            return [[b"false"]] if not value else [[b"true"]] if name == "header" else []
        case "reverse" | "undirected" | "skip_bad_lines" | "strict" | "lean" | "keep_metadata" \
                | "no_aliases":
            return [[b"true"]] if value else []
        case "memory" | "max_size" if not isinstance(value, str):
            if not 0 <= value < 2**64:
                raise ValueError(f"{name} is a number of bytes or a size such as '2G', not {value}")
            value = int(value)
        case "threads" if not 1 <= operator.index(value) <= 4096:
            raise ValueError(f"threads is a number from 1 to 4096, not {value}")
        case "names" if value not in ("ids", "labels"):
            raise ValueError(f"names is 'ids', 'labels' or None, not {value!r}")
        case "relation" if value is False:
            return []
        case "tmp_dir":
            value = encoded(value)
        case "columns":
            check_columns(value)
            return [list(map(text_of, value))]
        case "null":
            return [[_native.name_of(mark)] for mark in as_list(value)]
        case "via":
            refuse_byte_buffer(value)
            return list(map(relation_names, [value] if isinstance(value, ONE_VERTEX) else value))
        case "where":
            return _conditions(value or {})
    return [[text_of(value)]]


def text_of(value: Any) -> bytes:
    return value if isinstance(value, bytes) else _native.name_of(str(value))


def _conditions(where: Mapping[Any, Any]) -> list[list[bytes]]:
    pairs = []
    for column, wanted in where.items():
        if not (values := as_list(wanted)):
            raise ValueError(f"where gives no value for the column {column!r}")
        pairs += [[text_of(column), text_of(value)] for value in values]
    return pairs


def check_columns(columns: Sequence[Any] | None) -> None:
    if columns is not None and (isinstance(columns, (str, bytes, Set)) or len(columns) != 2):
        raise ValueError(f"columns is a pair (source, target), not {columns!r}")


def relation_names(relations: Any) -> list[bytes]:
    """One relation or many, as the library takes a set of them."""
    try:
        return list(map(_native.name_of, as_list(relations)))
    except TypeError:
        raise TypeError(f"a set of relations is a name or a list of names, not {relations!r}"
                        ) from None
