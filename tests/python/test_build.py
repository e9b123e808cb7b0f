import array
import gzip
import os
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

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
    "lists of pairs": lambda edges: [edges[:9], [], iter(edges[9:12]), set(edges[12:])],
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


@pytest.mark.parametrize("edges", [[(1, 2), (3, 4)], [("a", "b"), ("b", "c"), ("d", "c")]], ids=str)
def test_arrow_arrays_and_tables_are_columns(edges):
    pa = pytest.importorskip("pyarrow")
    sources, targets = map(pa.array, zip(*edges))
    table = pa.table({"target": targets, "source": sources})
    for held in [(sources, targets), (table["source"], table["target"]), table,
                 (sources.dictionary_encode(), list(targets.to_pylist())), table.to_batches(2)]:
        index = reach.build(held, "g.reach")
        check(index, nx.DiGraph(edges))
    assert index.reaches(sources, targets).all() and not index.reaches(targets, sources).any()
    with pytest.raises(TypeError, match="missing values"):
        reach.build((pa.array([1, None]), pa.array([2, 3])), "g.reach")


def test_two_arrays_of_the_standard_library_are_columns():
    index = reach.build((array.array("i", [1, 3]), array.array("i", [2, 4])), "g.reach")
    check(index, nx.DiGraph([(1, 2), (3, 4)]))


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia"])
@pytest.mark.parametrize("kind", ["matrix", "array"])
def test_a_sparse_matrix_leads_from_row_to_column_and_keeps_lone_vertices(layout, kind):
    graph = seeded_graph(6, vertices=40)
    graph.add_node(40)
    matrix = getattr(sparse, f"{layout}_{kind}")(nx.to_numpy_array(graph, nodelist=range(41)))
    check(reach.build(matrix, "g.reach", strict=True), graph)
    check(reach.build([matrix], "g.reach", reverse=True), graph.reverse())


def test_a_stored_zero_is_an_edge_as_in_scipy_with_a_warning():
    matrix = sparse.csr_matrix(([1, 0], ([0, 1], [1, 2])), shape=(3, 3))
    with pytest.warns(reach.InputWarning, match="eliminate_zeros"):
        assert reach.build(matrix, "g.reach").reaches(0, 2)
    with pytest.raises(reach.InputError, match="eliminate_zeros"):
        reach.build(matrix, "g.reach", strict=True)
    matrix.eliminate_zeros()
    assert not reach.build(matrix, "g.reach").reaches(0, 2)


@pytest.mark.parametrize("text, options, edges", [
    ("source,target\n#a,b # 1\n", {"comments": False}, [("#a", "b # 1")]),
    ('source\ttarget\n"a\tb\nb\tc"\n', {"quotes": False}, [('"a', "b"), ("b", 'c"')]),
    ("source\ttarget\na,b\tc\n", {"delimiter": "tab"}, [("a,b", "c")]),
    ("source,target\na,b|c\n", {"split": "|"}, [("a", "b"), ("a", "c")]),
    ("source,target\na,b\nb,NA\n", {"null": "NA"}, [("a", "b")]),
    ("source,target\na,b\nb,NA\na,0\n", {"null": ["NA", 0]}, [("a", "b")]),
    ("digraph { x [label=a] y [label=b] x -> y }", {"names": "ids"}, [("x", "y")]),
    ("digraph { x [label=a] y [label=b] x -> y }", {"names": "labels"}, [("a", "b")]),
])
def test_keywords_change_how_a_file_is_read(text, options, edges):
    Path("edges").write_text(text)
    check(reach.build("edges", "g.reach", **options), nx.DiGraph(edges))


def test_a_file_is_decoded_as_the_encoding_says():
    Path("e.csv").write_text("source,target\nкот,зверь\n", encoding="cp1251")
    assert reach.build("e.csv", "g.reach", encoding="windows-1251").descendants("кот") == ["зверь"]


def test_metadata_tags_make_edges_only_on_request():
    Path("o.obo").write_text("format-version: 1.4\n\n[Term]\nid: D:1\nis_a: D:2\n"
                             "relationship: seen_in D:3\n\n[Term]\nid: D:2\n\n[Term]\nid: D:3\n\n"
                             "[Typedef]\nid: seen_in\nis_metadata_tag: true\n")
    assert not reach.build("o.obo", "g.reach").reaches("D:1", "D:3")
    assert reach.build("o.obo", "g.reach", keep_metadata=True).reaches("D:1", "D:3")


def test_strict_refuses_what_would_be_a_warning_and_keeps_the_old_index(index):
    Path("e.csv").write_text("source,target\n#a,b\nb,c\n")
    with pytest.raises(reach.InputError, match="`comments=False`"):
        reach.build("e.csv", "g.reach", strict=True)
    assert not index.replaced()
    with pytest.warns(reach.InputWarning, match="`comments=False`"):
        reach.build("e.csv", "g.reach")


@pytest.mark.parametrize("text, options, words", [
    ("--lean,--b\nc\n", {"header": False}, "`skip_bad_lines=True`"),
    ("a\tis_a\tb\nb\tis_a\tc\n", {}, "`columns=(1, 3)`"),
    ("a b\n", {"memory": "1M"}, '`memory="64M"`'),
    ("a b\n", {"method_options": {"k": 3}}, '`method_options["k"]`'),
])
def test_a_message_names_a_keyword_and_no_flag(text, options, words):
    Path("edges").write_text(text)
    with pytest.raises(ValueError) as caught:
        reach.build("edges", "g.reach", **options)
    assert words in str(caught.value) and " --" not in str(caught.value)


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


@pytest.mark.parametrize("labels", [("parent_id", "id"), ("id", "parent_id"), ("parent", "child")])
def test_a_reference_beside_its_item_runs_from_left_to_right(labels):
    table = frame([(1, 2)], labels)
    table.to_csv("e.csv", index=False)
    for edges in (table, "e.csv"):
        assert reach.build(edges, "g.reach").descendants(1) == [2]


def test_a_reference_before_its_item_gets_a_warning_in_a_frame_as_in_a_file():
    table = frame([(1, "x", 2)], ("parent_id", "name", "id"))
    with pytest.warns(reach.InputWarning, match=r"columns=\('id', 'parent_id'\)"):
        assert reach.build(table, "g.reach").descendants(2) == [1]
    reach.build(table, "g.reach", columns=("id", "parent_id"), strict=True)


def test_ends_that_hold_dates_get_a_warning_in_a_frame_as_in_a_file():
    table = pd.DataFrame({"firm": ["a"], "shop": ["b"], "from": ["2020-01-01"],
                          "to": ["2021-01-01"]})
    table.to_csv("e.csv", index=False)
    for edges in (table, "e.csv"):
        with pytest.raises(reach.InputError, match="hold dates.*columns"):
            reach.build(edges, "g.reach", strict=True)
        index = reach.build(edges, "g.reach", columns=("firm", "shop"), strict=True)
        assert index.descendants("a") == ["b"]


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
    full = reach.build(graph, "full.reach", threads=1, method_options={"hubs": 3})
    lean = reach.build(graph, "lean.reach", lean=True, method_options={"hubs": 3}, memory=2**26)
    check(lean, graph)
    assert lean.info.options["hubs"] == "3" and lean.info.file_bytes < full.info.file_bytes
    assert (full.info.vertices, full.info.edges) == (len(graph), graph.size())
    assert full.info.components == nx.number_strongly_connected_components(graph)


@pytest.mark.parametrize("edges, options, error, words", [
    ([("a", "b", "c")], {}, ValueError, "an edge is a pair"),
    ([("a", "b"), "cd"], {}, ValueError, "not 'cd'"),
    ([{"source": "a", "target": "b"}], {}, ValueError, "an edge is a pair"),
    ([((0, 0), (0, 1))], {}, TypeError, r"not \(0, 0\)"),
    ([{"a", "b"}], {}, ValueError, "an edge is a pair"),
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
    (sys.executable, {}, reach.InputError, "python"),
    ([(1, 2)], {"columns": (1, 0)}, ValueError, "these edges have none"),
    (frame([(1, 2)]), {"where": {"source": 3}}, ValueError, "where filters files"),
    ("e.csv", {"where": {"kind": []}}, ValueError, "no value"),
    ("e.csv", {"delimiter": "::"}, ValueError, "one ASCII character"),
    ("e.csv", {"split": ", "}, ValueError, "one ASCII character"),
    ("e.csv", {"comments": "#"}, TypeError, "True or False"),
    ("e.csv", {"names": "titles"}, ValueError, "'ids', 'labels'"),
    ([("a", "NA")], {"null": "NA"}, ValueError, "apply to files"),
    (sparse.csr_matrix((3, 2)), {}, ValueError, "square"),
    (frame([]), {"strict": True}, reach.InputError, "no edges"),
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


def test_the_output_is_no_input_unless_it_is_an_index():
    with pytest.raises(ValueError, match="also an input"):
        reach.build(file([(1, 2)]), "edges.csv.gz")


def test_progress_is_reported_and_what_the_handler_raises_ends_the_build():
    seen = []
    reach.build([(0, 1)], "g.reach", on_progress=seen.append)
    assert len({progress.stage for progress in seen}) > 1
    with pytest.raises(ZeroDivisionError):
        reach.build([(0, 1)], "other.reach", on_progress=lambda _: 1 / 0)
    assert os.listdir() == ["g.reach"]
