"""A layer of changes, beside a rebuilt index and a plain search of the same changed graph."""
import random
from collections.abc import Callable
from statistics import median

from ..bench import Bench
from ..graphs import KINDS, integer_edges, text_graphs
from ..peers import Program, query_ns
from ..processes import run
from ..report import Rows, one_table
from ..timing import repeat

# For a number of changes: the lines of the changed graph that were added, and those removed.
Changes = Callable[[int], tuple[list[str], list[str]]]


def permissions(scale: float) -> tuple[list[str], Changes]:
    """Groups and folders form trees. Changes are grants and revocations like the other edges."""
    chance = random.Random(1)
    size = {kind: max(9, round(count * scale)) for kind, count in (
        ("user", 1e6), ("group", 5e4), ("folder", 2e5), ("doc", 2e6))}

    def grants(count: int) -> list[str]:
        kinds = chance.choices([("user", "group"), ("group", "folder"), ("user", "doc")],
                               [3, 0.2, 1.55], k=count)
        return [f"{a}:{chance.randrange(size[a])}\t{b}:{chance.randrange(size[b])}\n"
                for a, b in kinds]

    lines = grants(round(4.75e6 * scale))
    lines += [f"group:{i}\tgroup:{i // 10}\n" for i in range(1, size["group"])]
    lines += [f"folder:{i // 8}\tfolder:{i}\n" for i in range(1, size["folder"])]
    lines += [f"folder:{chance.randrange(size['folder'])}\tdoc:{i}\n" for i in range(size["doc"])]
    return lines, lambda count: (chance.sample(lines, min(count, len(lines)) // 2),
                                 list(set(grants(count // 2)).difference(lines)))


def last_commits(lines: list[str]) -> Changes:
    """The lines have the newest commits first. At most half of the commits are in the layer."""
    commits = list(dict.fromkeys(line.split()[0] for line in lines))

    def changes(count: int) -> tuple[list[str], list[str]]:
        new = set(commits[:min(count, len(commits) // 2)])
        return [line for line in lines if line.split()[0] in new], []
    return changes


def measure_graph(bench: Bench, name: str, lines: list[str], changes: Changes) -> Rows:
    text, add, remove, layer = (bench.scratch / file for file in ("text", "add", "remove", "layer"))
    text.write_text("".join(lines))
    rebuilt, numbered = bench.index_of(text, name="rebuilt"), integer_edges(bench, text)
    uniform = bench.drawn_pairs("uniform", numbered, bench.pairs).read_text().splitlines()
    pairs = {"positive": bench.drawn_pairs("positive", numbered, bench.pairs),
             "negative": bench.written("negative", (line for line in uniform if line[-1] == "0"))}
    for count in (10, 1000, 100_000):
        added, removed = changes(min(count, len(lines)))
        new = set(added)
        text.write_text("".join([line for line in lines if line not in new] + removed))
        add.write_text("".join(added))
        remove.write_text("".join(removed))
        run(bench.ours.reach("update", bench.index_of(text), "--add", add, "--remove", remove,
                             "-o", layer))
        programs = [Program("search", bench.ours.instrument("peer", "search", numbered))]
        programs += [Program(index.stem, bench.ours.instrument(
            "peer", "single-names", index, bench.scratch / "names.txt"))
            for index in (rebuilt, layer)]
        ns = query_ns(bench, programs, pairs)
        add.write_text(lines[0].split()[0] + "\tone-more\n")
        updates = repeat(bench.seconds, lambda: run(bench.ours.reach(
            "update", layer, "--add", add, "-o", layer)).elapsed)
        yield f"{name}, {count:,}", {
            "Edges": len(new) + len(removed), "Update, ms": 1e3 * median(updates),
            "Open, ms": programs[-1].figures["open_ns"] / 1e6,
            **{program.name.title(): [ns[program.name, kind] for kind in KINDS]
               for program in reversed(programs)}}


def measure(bench: Bench) -> Rows:
    for name, text in text_graphs(bench, "git-commits"):
        lines = text.read_text().splitlines(keepends=True)
        yield from measure_graph(bench, name, lines, last_commits(lines))
    yield from measure_graph(bench, "permissions", *permissions(bench.scale))


describe = one_table(
    "A layer of changes", "Rows give the pending commits, or grants and revocations. The update is "
    "a whole command that adds one more edge. The last columns are nanoseconds for a positive / a "
    "negative pair: by name on the layer and on a rebuilt index, and by number for a plain search.")
