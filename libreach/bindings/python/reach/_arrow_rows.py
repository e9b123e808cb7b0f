"""The rows of a Parquet or Arrow file, by the rules for a delimited list."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from . import _native
from ._arrow_files import Reader
from ._errors import InputError
from ._options import OptionTexts
from ._tables import choose_columns, label_of, pandas_index, require_columns


class FileRows:
    """Chooses a file's columns, and sets the `rules` by which the builder then reads its rows."""

    def __init__(self, reader: Reader, ends: Sequence[Any] | None, relation: Any,
                 options: OptionTexts) -> None:
        self._reader = reader
        self.warnings: list[str] = []
        self._levels = pandas_index(reader.schema)
        self._names: list[str] = reader.schema.names
        self._names += [name for name in self._levels if name not in self._names]
        self._where: dict[str, list[bytes]] = {}
        for column, value in options.get("where", []):
            self._where.setdefault(self._name(column.decode()), []).append(value)
        related = None if relation is None else self._name(label_of(relation))
        names, levels = self._names, self._levels
        if ends is not None:
            ends = list(map(self._name, ends))
        elif len({name for name in reader.schema.names if name not in (related, *self._where)
                  and not name.startswith("__index_level_")}) == 2:
            # A column that only chooses rows is no end.
            names = [name for name in names if name not in self._where or name == related]
            levels = {name: rows for name, rows in levels.items() if name in names}
        head = None
        if levels and ends is None:
            head = next(reader.batches(reader.schema.names), reader.schema.empty_table())
            head.validate(full=True)
        chosen = choose_columns(names, ends, related, self.warnings.append, levels, head)
        for name in chosen:
            if not self._holds_names(name):
                raise InputError(f"the column {name!r} holds {reader.schema.field(name).type}, and "
                                 "names are texts or integers; convert it, or choose others with "
                                 "columns=(...)")
        labels = chosen + [name for name in self._names if name not in chosen and (
            name in self._where or self._names.count(name) == 1 and self._holds_names(name))]
        where = [[b"%d" % (labels.index(name) + 1), value] for name, values in self._where.items()
                 for value in (values if self._holds_names(name) else [b"1"])]
        self.rules = _native.FileRowRules(labels, len(chosen), options | {"where": where})
        self._read = [labels[place] for place in self.rules.used_columns()]

    def __iter__(self) -> Iterator[list[_native.Column]]:
        ranges = {name: rows for name in self._read if (rows := self._levels.get(name)) is not None}
        done = 0
        for batch in self._reader.batches(sorted({*self._read} - {*ranges})):
            batch.validate()  # Checks the buffers' sizes. The module checks each offset.
            parts = {name: rows[done:done + len(batch)] for name, rows in ranges.items()}
            done += len(batch)
            if any(len(part) < len(batch) for part in parts.values()):
                break
            yield [_native.Column(np.array(parts[name])) if name in parts
                   else self._column(name, batch[name]) for name in self._read]
        for name, rows in ranges.items():
            if len(rows) != done:
                raise InputError(f"pandas' index {name!r} is of other rows than the file has; "
                                 "choose other columns with columns=(...)")

    def _name(self, column: Any) -> str:
        """From a name, or a number from 1 up."""
        names, name = self._names, str(column)
        if name not in names and name.isdecimal() and 1 <= int(name) <= len(names):
            name = names[int(name) - 1]
        return str(require_columns(names, [name])[0])

    def _holds_names(self, name: str) -> bool:
        schema = self._reader.schema
        return name not in schema.names or _native.holds_names(schema.field(name).type)

    def _column(self, name: str, array: pa.Array) -> _native.Column:
        """A condition's column that holds no names becomes 1 where the condition is met."""
        if not self._holds_names(name):
            import pyarrow.compute as pc
            array.validate(full=True)
            values = [value.decode(errors="replace") for value in self._where[name]]
            try:  # Other types have many spellings: True and true, 1 and 1.0.
                array = pc.is_in(array, pa.array(values).cast(array.type)).cast(pa.int8())
            except pa.ArrowException:
                raise InputError(f"the column {name!r} holds {array.type}, which `where` cannot "
                                 f"compare with {values}") from None
        return _native.ArrowSource(array).column()
