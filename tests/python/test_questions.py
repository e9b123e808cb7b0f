"""The options and the tables, against networkx and git."""

import itertools
import random
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import reach
from graphs import seeded_graph


def rows(table):
    return sorted(zip(*(column.tolist() for column in table.values())))


@pytest.fixture(params=range(6))
def graph(request):
    return seeded_graph(request.param, 40, (int if request.param % 2 else "v{}".format))


def test_depths_and_avoided_vertices(graph):
    index = reach.build(graph, "g.reach")
    vertices = list(graph)
    for start, avoided in zip(vertices, reversed(vertices)):
        rest = nx.restricted_view(graph, [avoided], [])
        near = nx.single_source_shortest_path_length(rest, start, cutoff=3)
        ways = {"max_depth": 3, "avoid": avoided}
        assert index.reaches(start, vertices, **ways).tolist() == [v in near for v in vertices]
        assert [len(index.path(start, v, **ways) or ()) - 1 for v in vertices] == [
            near.get(v, -1) for v in vertices]
        del near[start]
        assert rows(index.descendants(start, distances=True, **ways)) == sorted(near.items())
        assert set(index.ancestors(start, avoid=[avoided])) == nx.ancestors(rest, start)
        assert index.count_descendants(start, **ways) == len(near)
        assert index.count_ancestors(start) == len(nx.ancestors(graph, start))


def test_inclusive_answers_have_the_given_vertices(graph):
    index = reach.build(graph, "g.reach")
    given = list(graph)[:3]
    for name, edges in (("descendants", graph), ("ancestors", graph.reverse())):
        distances = nx.multi_source_dijkstra_path_length(edges, given)
        listing = getattr(index, name)
        assert sorted(listing(given, inclusive=True)) == sorted(distances)
        assert rows(listing(given, inclusive=True, distances=True)) == sorted(distances.items())
        assert getattr(index, f"count_{name}")(given, inclusive=True) == len(distances)
    closure = sorted((a, b, length) for a, lengths in nx.all_pairs_shortest_path_length(graph)
                     for b, length in lengths.items())
    assert rows(index.closure(inclusive=True, distances=True)) == closure
    assert rows(index.closure(inclusive=True)) == [row[:2] for row in closure]


def test_the_tables(graph):
    index = reach.build(graph, "g.reach")
    assert rows(index.edges()) == sorted(graph.edges)
    assert rows(index.counts()) == sorted(
        (v, len(nx.descendants(graph, v)), len(nx.ancestors(graph, v))) for v in graph)
    distances = sorted((a, b, length) for a, lengths in nx.all_pairs_shortest_path_length(graph)
                       for b, length in lengths.items() if a != b)
    assert rows(index.closure(distances=True)) == distances
    some = list(graph)[::3]
    assert rows(index.closure(among=some)) == [
        (a, b) for a, b, _ in distances if a in some and b in some]

    dag = nx.condensation(graph)
    component = dag.graph["mapping"]
    kept = nx.transitive_closure_dag(dag).subgraph(component[v] for v in some)
    for table, whole in ((index.reduction(), dag), (index.reduction(among=some), kept)):
        assert sorted((component[a], component[b]) for a, b in rows(table)) == sorted(
            nx.transitive_reduction(whole).edges)


def test_merge_bases_and_ranges_are_those_of_git():
    def git(*words, text=None):
        done = subprocess.run(["git", *words], input=text, capture_output=True, text=True)
        assert done.stderr == ""
        return done.stdout

    chance = random.Random(1)
    criss_cross = {37: [36], 38: [36], 39: [37, 38], 40: [38, 37]}
    script = ""
    for mark in range(1, 41):
        earlier = range(max(1, mark - 8), mark)
        parents = chance.sample(earlier, min(len(earlier), chance.choice([1, 2, 2])))
        parents = criss_cross.get(mark, parents)
        script += (f"commit refs/heads/b{mark}\nmark :{mark}\n"
                   f"committer A <a@example.org> {mark} +0000\ndata 0\n")
        script += "".join(f"{word} :{parent}\n" for word, parent in zip(("from", "merge"), parents))
    git("init", "--quiet", "--bare", "--initial-branch=b1", ".")
    git("fast-import", "--quiet", text=script)
    history = [line.split() for line in git("rev-list", "--all", "--parents").splitlines()]
    index = reach.build([(line[0], parent) for line in history for parent in line[1:]], "g.reach")

    most_bases = 0
    for a, b in itertools.combinations([line[0] for line in history[:12]], 2):
        bases = index.descendants([a, b], common=True, nearest=True)
        assert sorted(bases) == sorted(git("merge-base", "--all", a, b).split())
        assert set(index.descendants(a, except_=b)) == set(
            git("rev-list", f"{b}..{a}").split()) - {a}
        most_bases = max(most_bases, len(bases))
    assert most_bases > 1


def test_tables_are_arrays_for_pandas(index):
    counts = pd.DataFrame(index.counts()).set_index("vertex")
    assert counts.loc["b"].to_dict() == {"descendants": 2, "ancestors": 2}
    assert counts.descendants.dtype == np.int64
    empty = index.descendants("e", distances=True)
    assert [(name, len(column)) for name, column in empty.items()] == [
        ("vertex", 0), ("distance", 0)]
    large = reach.build([(2**64 - 1, 0)], "large.reach").edges()
    assert large["source"].dtype == np.uint64 and rows(large) == [(2**64 - 1, 0)]


def test_options_keep_the_shape_of_a_batch(index):
    assert index.reaches("a", "d", max_depth=3) is True
    assert index.reaches("a", "d", avoid="c") is False
    answers = index.reaches(np.array([["a"], ["x"]]), ["b", "d"], strict=False, max_depth=2)
    assert answers.tolist() == [[True, False], [False, False]]


def test_wrong_options_are_refused(index):
    with pytest.raises(ValueError, match="`common` does not go with distances"):
        index.descendants("a", common=True, distances=True)
    with pytest.raises(ValueError, match="cannot be -1"):
        index.path("a", "b", max_depth=-1)
    with pytest.raises(TypeError):
        index.ancestors("a", max_depth=1.5)
    for name in ("avoid", "except_", "among"):
        with pytest.raises(KeyError, match="x"):
            index.descendants("a", **{name: ["x"]})
    lean = reach.build([("a", "b")], "lean.reach", lean=True)
    assert lean.descendants("a", among=["a", "b"], common=True) == ["a", "b"]
    with pytest.raises(reach.UnsupportedError):
        lean.reaches("b", "a", max_depth=1)
