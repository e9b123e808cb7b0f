"""Figures as Markdown."""
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

# What a part measured, by the name of the graph or row. It is stored as JSON.
Results = dict[str, dict[str, Any]]

MISSING = "-"
MIB = 2**20


def number(value: float | None, unit: float = 1) -> str:
    """Three digits or so."""
    if value is None:
        return MISSING
    value = float(f"{value / unit:.3g}")
    if value <= 0:
        return "0"
    decimals = 2 - math.floor(math.log10(value))
    return f"{value:,.{max(0, min(decimals, 3))}f}"


def numbers(values: Iterable[float | None], unit: float = 1) -> str:
    return " / ".join(number(value, unit) for value in values)


def table(head: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """The first `labels` columns are text, and the others figures."""
    rule = ["---"] * labels + ["--:"] * (len(head) - labels)
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |"
                     for row in (head, rule, *rows))


def time_cell(results: Mapping[str, Any], name: str, kind: str) -> str:
    """Nanoseconds a query, or in a word why there are none."""
    result = results.get(name, {})
    if kind in result:
        return number(result[kind]["ns"])
    reasons = {"out of time": "time", "memory": "memory", "wrong": "WRONG", "": "failed"}
    if "failure" in result:
        return next(word for sign, word in reasons.items() if sign in result["failure"])
    return MISSING


@dataclass
class Report:
    """The sections and charts that the parts have added."""
    sections: list[str] = field(default_factory=list)
    charts: dict[str, str] = field(default_factory=dict)

    def section(self, title: str, *paragraphs: str) -> None:
        self.sections.append("\n\n".join((f"## {title}", *paragraphs)))
