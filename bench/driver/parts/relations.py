"""A set of relations, with and without its own labels, beside an index of its edges alone."""
import random
from pathlib import Path

from ..bench import Bench
from ..graphs import text_graphs
from ..peers import MODES, query_ns, single_and_batch
from ..processes import Failure, medians
from ..report import MIB, Rows, cell, one_table
from ..timing import repeat

SETS = ("is_a", "is_a,part_of")


def write_pairs(bench: Bench, successors: list[list[int]]) -> dict[str, Path]:
    """A positive pair is a uniform vertex and a uniform one of its descendants."""
    def descendants(source: int) -> list[int]:
        found = [source]
        for vertex in found:
            found += set(successors[vertex]).difference(found)
        return found[1:]

    chance, vertices = random.Random(1), range(len(successors))
    reached = list(map(descendants, vertices))
    sources = chance.choices([vertex for vertex in vertices if reached[vertex]], k=bench.pairs)
    kinds = {"positive": [(source, chance.choice(reached[source])) for source in sources],
             "uniform": [(chance.choice(vertices), chance.choice(vertices)) for _ in sources]}
    for kind, pairs in kinds.items():
        (bench.scratch / kind).write_text(
            "".join(f"{a} {b} {int(a == b or b in reached[a])}\n" for a, b in pairs))
    return {kind: bench.scratch / kind for kind in kinds}


def measure(bench: Bench) -> Rows:
    for _, text in text_graphs(bench, "go-relations"):
        rows = [line.split("\t") for line in text.read_text().splitlines()]
        ids = {name: i for i, name in enumerate(sorted({name for row in rows for name in row[:2]}))}
        whole, part, starts = (bench.scratch / name for name in ("whole", "part", "starts"))
        whole.write_text("".join(f"{ids[a]}\t{ids[b]}\t{relation}\n" for a, b, relation in rows))
        starts.write_text("".join(f"{vertex}\n" for vertex in random.Random(1).choices(
            range(len(ids)), k=bench.pairs // 10 + 1)))
        for chosen in SETS:
            successors: list[list[int]] = [[] for _ in ids]
            for a, b, relation in rows:
                successors[ids[a]] += [ids[b]] * (relation in chosen.split(","))
            part.write_text("".join(f"{vertex} {' '.join(map(str, row))}\n"
                                    for vertex, row in enumerate(successors)))
            alone = bench.index_of(part, "--format", "adjlist", name="alone")
            pairs = write_pairs(bench, successors)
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
