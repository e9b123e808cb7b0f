"""Look-up by text name: one graph with integers and with URLs for names."""
from collections.abc import Iterator
from typing import Any

from ..bench import Bench
from ..graphs import Shape
from ..race import own, race
from ..report import Report, Results, number, table, time_cell

SHAPE = Shape("web", 2**22, 1)
MODES = ("single", "batch")
ENDINGS = {"integers with gaps": "", "URLs": "-urls"}


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    shape = SHAPE.scaled(bench.scale)
    edges = shape.write(bench)
    pairs = shape.uniform_pairs(bench, edges, bench.pairs)
    entrants = []
    for ending, path in zip(ENDINGS.values(), (edges, shape.write(bench, urls=True))):
        build = bench.build(path, path.with_suffix(".reach"))
        entrants += [own(bench, mode + ending, mode + ending, build) for mode in MODES]
    yield str(shape), {"programs": race(bench, entrants, {"uniform": pairs})}


def describe(results: Results, report: Report) -> None:
    report.section(
        "Look-up by name", "Nanoseconds to find both vertices of a uniform pair and answer.",
        table(["Graph", "Names", "Single", "Batch", "Index, MiB"],
              ([graph, names,
                *(time_cell(result["programs"], mode + ending, "uniform") for mode in MODES),
                number(result["programs"]["single" + ending]["bytes"], 2**20)]
               for graph, result in results.items() for names, ending in ENDINGS.items()),
              labels=2))
