import gzip
import os
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import reach
from graphs import check, seeded_graph


def frame(edges, columns=("source", "target")):
    return pd.DataFrame(edges, columns=columns)


def file(edges, name="edges.csv.gz"):
    Path(name).write_bytes(gzip.compress(frame(edges).to_csv(index=False).encode()))
    return name


SHAPES = {
    "file": file,
    "files": lambda edges: [Path(file(edges[:9], "1.gz")), file(edges[9:], "2.gz")],
    "pairs": list,
    "tuple of pairs": tuple,
    "generator": iter,
    "array": np.array,
    "two arrays": lambda edges: tuple(np.array(edges).T),
    "two lists": lambda edges: tuple(map(list, zip(*edges))),
    "two series": lambda edges: (frame(edges).source, frame(edges).target),
    "frame": lambda edges: frame(edges, ("a", "b")),
    "frame with more": lambda edges: frame(edges).assign(w=0.5)[["w", "target", "source"]],
    "records": lambda edges: frame(edges)[["target", "source"]].to_records(index=False),
    "chunks": lambda edges: pd.read_csv(file(edges), chunksize=7),
    "networkx": nx.DiGraph,
    "multigraph": lambda edges: nx.MultiDiGraph(edges + edges),
    "mixed": lambda edges: [file(edges[:9]), np.array(edges[9:20]), *edges[20:]],
    "parts after pairs": lambda edges: [*edges[:9], frame(edges[9:11]), frame(edges[11:])],
}


@pytest.mark.parametrize("name", [int, "v{}".format], ids=["integers", "text"])
@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_every_way_to_hold_edges_gives_the_same_graph(shape, name):
    edges = list(seeded_graph(3, name=name).edges)
    graph = nx.DiGraph(edges)
    check(reach.build(shape(edges), "g.reach", memory="64M"), graph)
    check(reach.build(shape(edges), "g.reach", reverse=True), graph.reverse())
    check(reach.build(shape(edges), "g.reach", undirected=True), graph.to_undirected())


def test_a_networkx_graph_keeps_lone_nodes_and_undirected_edges():
    graph = seeded_graph(4).to_undirected()
    graph.add_node("alone")
    check(reach.build(graph, "g.reach"), graph)


def test_columns_are_chosen_alike_in_a_frame_and_a_file():
    table = pd.DataFrame({"weight": [1], "callee": ["b"], "caller": ["a"]})
    table.to_csv("calls.csv", index=False)
    for edges in (table, "calls.csv"):
        index = reach.build(edges, "g.reach", columns=("caller", "callee"))
        assert len(index) == 2 and index.reaches("a", "b") and not index.reaches("b", "a")


@pytest.mark.parametrize("labels", [
    ("callee", "caller"), ("dst", "source"), ("ToNodeId", "FromNodeId"), ("target_id", "source_id"),
])
def test_labels_give_a_frame_the_direction_that_they_give_a_file(labels):
    table = frame([(1, 2)], labels)
    table.to_csv("e.csv", index=False)
    for edges in (table, table.assign(weight=5), "e.csv"):
        assert reach.build(edges, "g.reach").descendants(2) == [1]


def test_a_path_or_a_wanted_value_may_be_bytes():
    Path("e.csv").write_text("source,target,kind\na,b,x\nb,c,y\n")
    assert reach.build("e.csv", b"g.reach", where={"kind": b"x"}).descendants("a") == ["b"]


def test_a_file_is_read_as_the_options_say():
    Path("e.txt").write_text("u!v!kind\na!b!x\nb!c!y\nshort\nc!d!z\n")
    options = dict(format="edgelist", header=True, delimiter="!", columns=(1, "v"))
    with pytest.raises(reach.InputError, match="e.txt:4"):
        reach.build("e.txt", "g.reach", **options)
    with pytest.warns(reach.InputWarning, match="e.txt"):
        index = reach.build("e.txt", "g.reach", **options, where={"kind": ["x", "y"]},
                            skip_bad_lines=True)
    assert index.descendants("a") == ["b", "c"]


def test_options_reach_the_builder():
    graph = seeded_graph(5)
    full = reach.build(graph, "full.reach", threads=1)
    lean = reach.build(graph, "lean.reach", lean=True, method_options={"hubs": 3}, memory=2**26)
    check(lean, graph)
    assert lean.info.options["hubs"] == "3" and lean.info.file_bytes < full.info.file_bytes
    assert (full.info.vertices, full.info.edges) == (len(graph), graph.size())
    assert full.info.components == nx.number_strongly_connected_components(graph)


@pytest.mark.parametrize("edges, options, error, words", [
    ([("a", "b", "c")], {}, ValueError, "an edge is a pair"),
    ([("a", "b"), "cd"], {}, ValueError, "not 'cd'"),
    ([{"source": "a", "target": "b"}], {}, ValueError, "an edge is a pair"),
    ([1, 2], {}, ValueError, "an edge is a pair"),
    ({"a": ["b"]}, {}, TypeError, "from a dict"),
    (([1, 2], [3]), {}, ValueError, "2 sources do not pair with 1"),
    (([1, 2], [3, 4], [5, 6]), {}, ValueError, "pass a list of them"),
    (([1, 2],), {}, ValueError, "pass a list of them"),
    ([(1, 2), bytearray(b"ab")], {}, ValueError, "an edge is a pair"),
    (frame([(1, 2, 3)], ["src", "source", "to"]), {}, ValueError, "columns="),
    (frame([(1, 2)]), {"columns": {"source", "target"}}, ValueError, "columns is a pair"),
    ([], {"vertices": frame([(1, 2)])}, TypeError, "one of its columns"),
    ("e.csv", {"header": 0}, TypeError, "True, False or None"),
    (np.zeros((2, 3), int), {}, ValueError, "shape"),
    ([("a", "")], {}, ValueError, "from 1 to"),
    (frame([("a", None)]), {}, TypeError, "not None"),
    (frame([(1, 2), (2, None)]), {}, TypeError, "drop the missing values"),
    (frame([(1, 2, 3)], list("abc")), {}, ValueError, "columns="),
    (frame([(1, 2)]), {"columns": ("source", "goal")}, ValueError, "goal"),
    (nx.DiGraph([(7, "7")]), {}, ValueError, "two nodes with one name"),
    ("absent.csv", {}, FileNotFoundError, "absent.csv"),
    (".", {}, IsADirectoryError, "cannot read"),
    ([], {"tmp_dir": "absent"}, FileNotFoundError, "absent"),
    ("g.reach", {}, ValueError, "also an input"),
    (sys.executable, {}, reach.InputError, "python"),
    ([(1, 2)], {"columns": (1, 0)}, ValueError, "these edges have none"),
    (frame([(1, 2)]), {"where": {"source": 3}}, ValueError, "where filters files"),
    ("e.csv", {"where": {"kind": []}}, ValueError, "no value"),
    ("e.csv", {"delimiter": "::"}, ValueError, "one ASCII character"),
    ([], {"vertices": "abc"}, TypeError, "iterable of vertices"),
    ([], {"memory": "1M"}, ValueError, "too small"),
    ([], {"memory": "much"}, ValueError, "much"),
    ([], {"memory": -1}, ValueError, "memory"),
    ([], {"threads": 0}, ValueError, "threads"),
    ([], {"method": "magic"}, ValueError, "magic"),
    ([], {"tmp_dir": "a\0b"}, ValueError, "null byte"),
])
def test_bad_input_gets_a_clear_error_and_the_old_index_stays(index, edges, options, error, words):
    with pytest.raises(error, match=words):
        reach.build(edges, "g.reach", **options)
    assert os.listdir() == ["g.reach"] and not index.replaced()


def test_progress_is_reported_and_what_the_handler_raises_ends_the_build():
    seen = []
    reach.build([(0, 1)], "g.reach", on_progress=seen.append)
    assert len({progress.stage for progress in seen}) > 1
    with pytest.raises(ZeroDivisionError):
        reach.build([(0, 1)], "other.reach", on_progress=lambda _: 1 / 0)
    assert os.listdir() == ["g.reach"]
