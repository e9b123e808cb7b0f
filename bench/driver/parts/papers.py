"""Counts that the papers report, beside those of reach's methods. No count depends on the machine.

The layouts of the sections that are counted here are in format/README.md.
"""
import json
import re
from array import array
from collections import Counter
from itertools import pairwise
from pathlib import Path

from ..bench import Bench
from ..graphs import PAPERS, Graph, prepared_graphs
from ..processes import Failure, run
from ..report import Row, Rows, one_table

# Table 6a of FERRARI: KB at k = 3, with a local and with a global budget.
FERRARI = {"arxiv": (243.86, 275.33), "pubmed": (283.68, 413.06), "human": (769.61, 770.75),
           "go": (200.37, 251.01)}
# Table 15 of GRAIL: dimensions and exceptions.
GRAIL = {"arxiv": (5, 3_754_315), "human": (4, 11_486), "kegg": (4, 18_385)}
# Table 7 of RDD: the nodes and arcs of each level's summary graph.
RDD = {"arxiv": [[5108, 58243], [3384, 18631], [2832, 17833], [2736, 17646], [2090, 5456]],
       "pubmed": [[2656, 9514], [2515, 9359], [2334, 7072], [2143, 6778], [2093, 4404]],
       "human": [[412, 720], [397, 704], [394, 701], [392, 698], [391, 697]],
       "go": [[2346, 4765], [1296, 2355], [1067, 2122], [943, 1920], [417, 808]],
       "kegg": [[1230, 1348], [1208, 1325], [1188, 1301], [1186, 1299], [1185, 1298]]}


def sections(bench: Bench, edges: Path, method: str, *options: str | int) -> dict[str, bytes]:
    index = bench.index_of(edges, "--lean", "--method", method, *options)
    file, about = index.read_bytes(), run(bench.ours.reach("inspect", index, "--json")).output
    return {section["name"]: file[section["offset"]:section["offset"] + section["bytes"]]
            for section in json.loads(about)["sections"]}


def beside(paper: float, here: float) -> Row:
    return {"Paper": paper, "Here": here, "Here ÷ paper": here / paper}


def ferrari_rows(bench: Bench, graph: Graph, edges: Path) -> Rows:
    for method, paper in zip(("ferrari-l", "ferrari-g"), FERRARI.get(graph.name, ())):
        intervals = len(sections(bench, edges, method)["slots.intervals.items"]) // 8
        # Where FERRARI-G spends its whole budget, the paper's sizes follow this formula exactly.
        yield f"{method}, KB", beside(paper, (20 * graph.facts["vertices"] + 9 * intervals) / 1024)


def grail_rows(bench: Bench, graph: Graph, edges: Path) -> Rows:
    for traversal in ("random", "pairs") if graph.name in GRAIL else ():
        dimensions, paper = GRAIL[graph.name]
        found = sections(bench, edges, "grail", "--d", dimensions, "--exceptions", "yes",
                         "--traversal", traversal)
        count = len(found["grail.direct.items"] + found["grail.indirect.items"]) // 4
        yield f"grail, exceptions at d = {dimensions}, traversal {traversal}", beside(paper, count)


def oreach_rows(bench: Bench, graph: Graph, _: Path) -> Rows:
    index = bench.index_of(graph.condensed, "--lean", "--method", "oreach")
    for kind, paper, answer in (("negative", "over 95", "no"), ("positive", "over 70", "yes")):
        query = run(bench.ours.reach("query", index, "--pairs", graph.pairs[kind], "--stats",
                                     "--columns", "1,2"))
        if set(query.output.split()) != {answer}:
            raise Failure(f"oreach has a wrong answer on {graph.name}")
        searches = re.search(r"^searched .* for ([\d,]+) of", query.errors, re.MULTILINE)
        searched = int(searches[1].replace(",", "")) if searches else 0
        yield (f"oreach, % of {kind} pairs without a search",
               {"Paper": paper, "Here": 100 - 100 * searched / bench.pairs})


def rdd_rows(bench: Bench, graph: Graph, edges: Path) -> Rows:
    if graph.name not in RDD:
        return
    found = sections(bench, edges, "rdd")
    nodes = [end - start for start, end in pairwise(array("I", found["rdd.forests.starts"]))]
    levels = zip([*nodes[1:], len(found["rdd.places"]) // 8], array("Q", found["rdd.summary_arcs"]))
    for level, (paper, here) in enumerate(zip(RDD[graph.name], levels), 1):
        yield f"rdd, nodes / arcs of level {level}", {"Paper": paper, "Here": list(here)}
    # Each edge of the transitive reduction is a forest edge or a cross arc, and a forest has one
    # edge into each node. So a node's other incoming edges are arcs of the first summary graph.
    reduction = run(bench.ours.reach("export", bench.index_of(edges), "reduction", "--no-header"))
    extra = [count - 1 for count in Counter(reduction.output.split()[1::2]).values() if count > 1]
    yield "rdd, lower bound for level 1", {"Here": [len(extra), sum(extra)]}


def measure(bench: Bench) -> Rows:
    for graph in prepared_graphs(bench, *(word for word in bench.graphs if word in PAPERS)):
        assert isinstance(graph.source, Path)
        for rows in (ferrari_rows, grail_rows, oreach_rows, rdd_rows):
            for name, row in rows(bench, graph, graph.source):
                yield f"{graph.name}, {name}", row


describe = one_table("The papers' counts", "What each paper reports, beside reach's same method.")
