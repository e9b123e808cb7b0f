"""A set of relations, with and without its own labels, beside an index of its edges alone."""
import random

from ..bench import Bench
from ..graphs import text_graphs
from ..peers import MODES, query_ns, single_and_batch
from ..processes import Failure, medians
from ..report import MIB, Rows, cell, one_table
from ..timing import repeat

SETS = ("is_a", "is_a,part_of")


def measure(bench: Bench) -> Rows:
    for _, text in text_graphs(bench, "go-relations"):
        rows = [line.split("\t") for line in text.read_text().splitlines()]
        ids = {name: i for i, name in enumerate(sorted({name for row in rows for name in row[:2]}))}
        whole = bench.written("whole", (f"{ids[a]}\t{ids[b]}\t{name}" for a, b, name in rows))
        starts = bench.written("starts", random.Random(1).choices(range(len(ids)),
                                                                  k=bench.pairs // 10 + 1))
        for chosen in SETS:
            successors: list[list[int]] = [[] for _ in ids]
            for a, b, relation in rows:
                successors[ids[a]] += [ids[b]] * (relation in chosen.split(","))
            part = bench.written("part.gra", ["graph_for_greach", len(ids), *(
                f"{vertex}: {' '.join(map(str, row))} #" for vertex, row in enumerate(successors))])
            alone = bench.index_of(part, name="alone")
            pairs = {kind: bench.drawn_pairs(kind, part, bench.pairs)
                     for kind in ("positive", "uniform")}
            for name in ("labelled", "searched"):
                via = ["--via", chosen] if name == "labelled" else []
                size = bench.index_of(text, "--relation", 3, *via).stat().st_size
                index = bench.index_of(whole, "--relation", 3, *via)
                ns = query_ns(bench, [*single_and_batch(bench.ours, index, chosen),
                                      *single_and_batch(bench.ours, alone, prefix="alone ")], pairs)
                times = {f"{kind.title()}, {mode}": (ns[mode, kind], ns[f"alone {mode}", kind])
                         for kind in pairs for mode in MODES}
                ours, theirs = map(medians, zip(*repeat(bench.seconds, lambda: (
                    bench.ours.measure("names", index, starts, chosen),
                    bench.ours.measure("names", alone, starts)))))
                if ours["listed"] != theirs["listed"]:
                    raise Failure(f"the descendants differ for {chosen}")
                times["Descendants"] = ours["descendants_ns"], theirs["descendants_ns"]
                cells = {heading: f"{cell(a)} ({cell(a / b)})" for heading, (a, b) in times.items()}
                yield f"{chosen}, {name}", {**cells, "Index, MiB": size / MIB}


describe = one_table("Sets of relations", "On go-relations: nanoseconds a call, and in brackets "
                     "that time over the time of an index of the set's edges alone.")
