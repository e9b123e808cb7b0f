"""`reach query --pairs` against `cut -f1`, which does little more than read the same file."""
import filecmp
import os
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from ..bench import Bench
from ..graphs import cases
from ..processes import Command, Failure, run
from ..race import ROUNDS, WRONG
from ..report import Report, Results, number, table

GRAPH = "uniprot"
PAIRS = 10_000_000


def measure(bench: Bench) -> Iterator[tuple[str, dict[str, Any]]]:
    for case in cases(bench, (name for name in bench.graphs if name == GRAPH)):
        count = max(1, round(PAIRS * bench.scale))
        questions = bench.kept(f"uniform-{GRAPH}-{count}.txt",
                               bench.instrument("uniform", case.graph, count))
        pairs, truth, answers = (bench.scratch / name for name in ("pairs", "truth", "answers"))
        run(["awk", r'{ print $1 "\t" $2 }', questions], output=pairs)
        run(["awk", '{ print $3 ? "yes" : "no" }', questions], output=truth)

        query = bench.reach("query", bench.default_build(case.graph).index, "--pairs", pairs)
        run(query, output=answers)
        if not filecmp.cmp(answers, truth, shallow=False):
            raise Failure(f"reach query --pairs: some {WRONG}")
        cut: Command = ["cut", "-f1", pairs]
        rounds = [[run(command, output=Path(os.devnull)).seconds for command in (query, cut)]
                  for _ in range(ROUNDS)]
        query_s, cut_s = map(median, zip(*rounds))
        yield case.name, {"pairs": count, "query_s": query_s, "cut_s": cut_s}


def describe(results: Results, report: Report) -> None:
    for graph, result in results.items():
        report.at_most(f"`reach query --pairs` over `cut -f1`, on {graph}", 3,
                       result["query_s"] / result["cut_s"])
    report.section("Pairs from a file", table(
        ["Graph", "Pairs", "`reach query --pairs`, s", "`cut -f1`, s"],
        ([graph, f"{result['pairs']:,}", number(result["query_s"]), number(result["cut_s"])]
         for graph, result in results.items())))
