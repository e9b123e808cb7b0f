"""Relations, and an index as the input of the next."""

import collections
import os
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import reach
from graphs import check, check_triples, only, related_graph, rows_of

NAMES = pytest.mark.parametrize("name", [int, "v{}".format], ids=["integers", "text"])


def frame(triples):
    return pd.DataFrame(triples, columns=["a", "b", "kind"])


def file(triples, name="e.csv"):
    frame(triples).set_axis(["source", "target", "kind"], axis=1).to_csv(name, index=False)
    return name


def multigraph(triples):
    return nx.MultiDiGraph([(a, b, {"kind": kind} if kind else {}) for a, b, kind in triples])


def columns(triples):
    return tuple(map(list, zip(*triples)))


SHAPES = {
    "file": (file, "kind"),
    "file, by number": (file, 3),
    "triples": (iter, True),
    "three lists": (columns, True),
    "array": (lambda triples: np.array(triples, dtype=object), True),
    "frame": (lambda triples: frame(triples)[["kind", "a", "b"]], "kind"),
    "categories": (lambda triples: frame(triples).astype({"kind": "category"}), "kind"),
    "pandas.NA": (lambda triples: frame(triples).astype({"kind": "string"}), "kind"),
    "records": (lambda triples: frame(triples).to_records(index=False), "kind"),
    "networkx": (multigraph, "kind"),
    "mixed": (lambda triples: [file(triples[:9]), frame(triples[9:20]), *triples[20:]], "kind"),
}


@NAMES
@pytest.mark.parametrize("shape, relation", SHAPES.values(), ids=SHAPES)
def test_every_way_to_hold_edges_can_give_their_relations(shape, relation, name):
    triples = list(related_graph(1, name=name).edges(data="kind"))
    turned = [(b, a, kind) for a, b, kind in triples]
    for options, expected in [({}, triples), ({"reverse": True}, turned),
                              ({"undirected": True}, triples + turned)]:
        check_triples(reach.build(shape(triples), "g.reach", relation=relation, **options),
                      expected)


def test_the_keys_of_a_multigraph_and_the_attributes_of_a_simple_one_are_relations():
    keyed = nx.MultiDiGraph([("a", "b", "x", {}), ("a", "b", "y", {})])
    check_triples(reach.build(keyed, "g.reach", relation=True), keyed.edges(keys=True))
    simple = nx.Graph([(1, 2, {"kind": "x"}), (2, 3, {})])
    check_triples(reach.build(simple, "g.reach", relation="kind"),
                  [(1, 2, "x"), (2, 1, "x"), (2, 3, None), (3, 2, None)])


def test_a_graph_of_igraph_has_its_names_lone_vertices_and_relations():
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph(4, [(0, 1), (2, 1)], directed=True, edge_attrs={"kind": ["x", None]})
    index = reach.build(graph, "g.reach")
    assert len(index) == 4 and rows_of(index.edges()) == {(0, 1), (2, 1)}
    graph.vs["name"] = list("abcd")
    graph.to_undirected(mode="each")
    check_triples(reach.build([graph], "g.reach", relation="kind"),
                  [("a", "b", "x"), ("b", "a", "x"), ("b", "c", None), ("c", "b", None)])
    with pytest.raises(ValueError, match="attribute 'sort'"):
        reach.build(graph, "g.reach", relation="sort")
    graph.vs["name"] = list("abca")
    with pytest.raises(ValueError, match="one name"):
        reach.build(graph, "g.reach")


@pytest.mark.parametrize("edges, relation", [
    (np.array([[0, 1, 7], [1, 2, 8]]), True),
    (sparse.coo_matrix(([7, 8], ([0, 1], [1, 2])), shape=(3, 3)), True),
    (frame([(0, 1, 7), (1, 2, 8), (2, 0, None)]).astype("Int64"), "kind"),
])
def test_an_integer_relation_stands_for_its_text(edges, relation):
    index = reach.build(edges, "g.reach", relation=relation)
    assert index.info.relations == {"7": 1, "8": 1}
    assert index.via(7).descendants(0) == [1] and index.via(7, "8").descendants(0) == [1, 2]


@NAMES
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kinds", [["is_a"], ["é 7"], ["is_a", "part_of"], ["part_of", "é 7"]],
                         ids=["labelled", "alone", "two labelled", "two"])
def test_every_call_answers_for_the_chosen_relations_as_networkx_does(kinds, seed, name):
    whole = related_graph(seed, name=name)
    graph = only(whole, *kinds)
    with reach.build(whole, "g.reach", relation="kind", via=["is_a", ("is_a", "part_of")]) as built:
        index = pickle.loads(pickle.dumps(built.via(*kinds)))
    index.verify()
    check(index, graph)
    lengths = dict(nx.all_pairs_shortest_path_length(graph))
    for a in graph:
        assert a in index and set(index.ancestors(a)) == nx.ancestors(graph, a)
        assert index.count_descendants(a) == len(lengths[a]) - 1
        assert set(index.descendants(a, max_depth=1)) == set(graph[a]) - {a}
        b = max(lengths[a], key=lengths[a].get)
        path = index.path(a, b)
        assert nx.is_path(graph, path) and len(path) == lengths[a][b] + 1
    assert rows_of(index.closure(distances=True)) == {
        (a, b, length) for a in graph for b, length in lengths[a].items() if a != b}
    assert rows_of(index.counts()) == {
        (a, len(lengths[a]) - 1, len(nx.ancestors(graph, a))) for a in graph}
    assert len(index.reduction()["source"]) == nx.transitive_reduction(
        nx.condensation(graph)).size()
    assert rows_of(index.edges()) == set(graph.edges)
    check_triples(index, [edge for edge in whole.edges(data="kind") if edge[2] in kinds])
    assert set(index.info.relations) == set(kinds)


def test_info_has_the_relations_and_a_set_may_be_written_in_any_way():
    graph = related_graph(4)
    index = reach.build(graph, "g.reach", relation="kind", via="is_a,part_of")
    counts = collections.Counter(kind for *_, kind in set(graph.edges(data="kind")) if kind)
    assert index.info.relations == counts and index.info.labelled_sets == [["is_a", "part_of"]]
    for view in (index.via("is_a,part_of"), index.via({"is_a", b"part_of"}),
                 index.via("is_a", ["part_of"])):
        check(view, only(graph, "is_a", "part_of"))
    narrower = pickle.loads(pickle.dumps(view.via("is_a")))
    check(narrower, only(graph, "is_a"))
    assert repr(narrower).endswith("g.reach' via 'is_a'>")
    view.close()
    check(index, graph)
    with pytest.raises(ValueError, match="isa.*is_a.*part_of"):
        index.via("isa")


def test_a_lean_index_has_only_the_sets_that_it_was_built_with():
    graph = related_graph(5)
    index = reach.build(graph, "g.reach", relation="kind", via=["is_a"], lean=True)
    check(index.via("is_a"), only(graph, "is_a"))
    with pytest.raises(reach.UnsupportedError, match="lean"):
        index.via("part_of")


def test_relations_that_run_opposite_ways_get_a_warning():
    triples = [("hand", "arm", "part_of"), ("arm", "hand", "has_part")]
    with pytest.warns(reach.InputWarning, match="has_part"):
        reach.build(triples, "g.reach", relation=True)


@pytest.mark.parametrize("edges, options, error, words", [
    ([("a", "b", "c")], {}, ValueError, "with relation=True a triple"),
    ([("a", "b")], {"relation": True}, ValueError, "a triple"),
    (([1], [2]), {"relation": True}, ValueError, "this one has 2"),
    (([1], [2], []), {"relation": True}, ValueError, "with 0 relations"),
    ([("a", "b", 0.5)], {"relation": True}, TypeError, "a relation is .* not 0.5"),
    ([("a", "b", "x" * 70000)], {"relation": True}, ValueError, "relation"),
    (frame([(1, 2, 3)]), {"relation": "sort"}, ValueError, "no one column 'sort'"),
    (frame([(1, 2, 3)]), {"relation": True}, ValueError, "give the name"),
    (nx.DiGraph([(1, 2)]), {"relation": "kind"}, ValueError, "attribute 'kind'"),
    ([(1, 2, "x")], {"relation": True, "via": ["y"]}, ValueError, "'y'"),
    ([(1, 2)], {"via": [None]}, TypeError, "a set of relations"),
    ("g.reach", {"reverse": True}, ValueError, "not apply to an index"),
    ("g.reach", {"without": "absent.csv"}, FileNotFoundError, "absent.csv"),
    ("g.reach", {"without": ("a", "b", "c")}, FileNotFoundError, "a: "),
    ("g.reach", {"without": [("a", None)]}, TypeError, "not None"),
])
def test_bad_input_gets_a_clear_error_and_the_old_index_stays(index, edges, options, error, words):
    with pytest.raises(error, match=words):
        reach.build(edges, "g.reach", **options)
    assert os.listdir() == ["g.reach"] and not index.replaced()


@NAMES
@pytest.mark.parametrize("shape", [file, frame, iter])
def test_an_index_takes_a_days_changes_in_place(shape, name):
    triples = sorted(set(related_graph(6, name=name).edges(data="kind")), key=str)
    old, new = triples[:100], triples[100:]
    gone = [edge for edge in triples[::4] if edge[2]] + [(name(900), name(901), "is_a")]
    before = reach.build(old, "g.reach", relation=True, vertices=[name(99)])
    added = file(new, "new.csv") if shape is file else frame(new)
    with pytest.warns(reach.InputWarning, match="1 of the edges"):
        after = reach.build([before, added], "g.reach", relation="kind", without=shape(gone))
    related = {edge[:2] for edge in triples if edge[2]}
    check_triples(after, {edge for edge in triples if edge[2] or edge[:2] not in related} - {*gone})
    assert len(after) == len({name(99), *(end for edge in triples for end in edge[:2])})
    with pytest.raises(reach.ReplacedError):
        reach.build(before, "other.reach")


def test_an_index_and_a_list_of_pairs_make_one_graph(index):
    with pytest.raises(reach.InputError, match="not in the graph"):
        reach.build(index, "g.reach", without=[("A", "b")], strict=True)
    assert reach.build([index, [("d", "e")]], "g.reach").reaches("a", "e")


def test_an_edge_that_is_left_out_with_no_relation_loses_all_and_its_ends_stay():
    reach.build([("a", "b", "x"), ("a", "b", "y"), ("b", "c", "x")], "g.reach", relation=True)
    gone = nx.MultiDiGraph([("a", "b", {}), ("a", "b", {"kind": "x"})])
    gone.add_node("alone")
    index = reach.build(Path("g.reach"), "g.reach", without=gone, relation="kind", strict=True)
    check_triples(index, [("b", "c", "x")])
    assert "a" in index and "alone" not in index
    check_triples(reach.build(index, "g.reach", without=iter([]), strict=True), [("b", "c", "x")])
