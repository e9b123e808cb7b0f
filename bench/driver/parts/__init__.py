"""The parts of the benchmark. To add a part, write a module and list it here.

The module's `measure(bench)` yields named rows, and raises `Failure` on a wrong answer. Its
`describe(rows)` returns Markdown, usually through `report.one_table`. A part imports reach and
other optional packages inside its functions, so that the other parts run without those packages.
"""
from . import (arrow, billion, budgets, dask, details, formats, layers, libraries, papers, python,
               queries, questions, relations, sql)

PARTS = {module.__name__.rpartition(".")[2]: module for module in (
    queries, details, questions, relations, layers, papers, formats, budgets, billion,
    python, libraries, arrow, dask, sql)}
NEED_BINDINGS = {"python", "libraries", "arrow", "dask", "sql"}
