"""The parts of the benchmark. Each measures, yielding results by name, and reports on them."""
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from ..bench import Bench
from ..report import Report, Results
from . import budgets, command, details, lean, names, queries, sizes


@dataclass
class Part:
    measure: Callable[[Bench], Iterator[tuple[str, dict[str, Any]]]]
    describe: Callable[[Results, Report], None]
    by_default: bool = True


PARTS = {
    "queries": Part(queries.measure, queries.describe),
    "details": Part(details.measure, details.describe),
    "lean": Part(lean.measure, lean.describe),
    "names": Part(names.measure, names.describe),
    "command": Part(command.measure, command.describe),
    "sizes": Part(sizes.measure, sizes.describe),
    "budgets": Part(budgets.measure, budgets.describe),
    "billion": Part(budgets.measure_billion, budgets.describe_billion, by_default=False),
}
