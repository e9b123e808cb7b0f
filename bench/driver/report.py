"""Prints figures as Markdown tables."""
import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

# The cells of a row by their column headings. Rows are saved as JSON.
Row = dict[str, Any]
# A part's `measure` yields named rows. A row replaces any saved row of the same name.
Rows = Iterator[tuple[str, Row]]
Results = Mapping[str, Row]

MIB = 2**20


def cell(value: Any) -> str:
    """An int is printed exactly, a float to three digits, and a list with slashes between."""
    if isinstance(value, list):
        return " / ".join(map(cell, value))
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float) and value > 0:
        value = float(f"{value:.3g}")
        return f"{value:,.{max(0, min(2 - math.floor(math.log10(value)), 3))}f}"
    if isinstance(value, float):
        return "0"
    return "-" if value is None else str(value).replace("|", "\\|")


def table(title: str, caption: str, rows: Results) -> str:
    """A section of the report, or "" without rows. The table has every column of any row."""
    columns = list(dict.fromkeys(heading for row in rows.values() for heading in row))
    lines: list[list[Any]] = [["", *columns], ["---", *["--:"] * len(columns)]]
    lines += ([name, *map(row.get, columns)] for name, row in rows.items())
    body = "".join(f"| {' | '.join(map(cell, line))} |\n" for line in lines)
    return f"\n## {title}\n\n{caption}\n\n{body}" if rows else ""


def one_table(title: str, caption: str) -> Callable[[Results], str]:
    """The `describe` of a part whose rows are printed as they were measured."""
    return lambda rows: table(title, caption, rows)


def ratio(above: float | None, below: float | None) -> float | None:
    return above / below if above is not None and below else None


def versus(rival: str, rival_seconds: float, seconds: float) -> Row:
    """The row of a job that reach and a rival both do."""
    return {"Rival": rival, "Rival, ms": 1e3 * rival_seconds, "reach, ms": 1e3 * seconds,
            "Ratio": ratio(rival_seconds, seconds)}
