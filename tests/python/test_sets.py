"""Sets, and the questions for each row, against Python's sets from networkx."""

import concurrent.futures
import importlib.util
import operator
import pickle
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import reach
from graphs import only, related_graph, seeded_graph

NAMINGS = {"dense": int, "bitmap": lambda v: 3 * v + 5, "sparse": lambda v: v * 3**30,
           "text": 'v "{}" é\udcff'.format}
OPERATORS = {"|": operator.or_, "&": operator.and_, "-": operator.sub}


def reached(graph, *vertices):
    return {*vertices}.union(*(nx.descendants(graph, vertex) for vertex in vertices))


def first(graph, members):
    below = {vertex: reached(graph, vertex) for vertex in members}
    return {a for a in members if all(b in below[a] for b in members if a in below[b])}


def random_set(chance, graph, depth, sets):
    """An expression and its value. Adds the sets that the expression names to `sets`."""
    if depth == 0:
        members = chance.sample(list(graph), chance.choice([0, 1, 1, 5, 30]))
        if len(members) == 1:
            return reach.quote(members[0]), {*members}
        sets[name := f"s{len(sets)}"] = members
        return f"${name}", {*members}
    text, value = random_set(chance, graph, depth - 1, sets)
    word = chance.choice([*OPERATORS, "from", "to", "first", "last"])
    if word in OPERATORS:
        other_text, other = random_set(chance, graph, depth - 1, sets)
        return f"({text} {word} {other_text})", OPERATORS[word](value, other)
    side = graph if word in ("from", "first") else graph.reverse()
    value = reached(side, *value) if word in ("from", "to") else first(side, value)
    return f"{word}({text})", value


def by_row(table, key="row"):
    assert list(table) == [key, "vertex"] and sorted(table[key]) == list(table[key])
    rows = {}
    for row, vertex in zip(table[key].tolist(), table["vertex"].tolist()):
        rows.setdefault(row, set()).add(vertex)
    assert sum(map(len, rows.values())) == len(table[key])
    return rows


def filled(sets):
    return {row: members for row, members in enumerate(sets) if members}


@pytest.mark.parametrize("name", NAMINGS.values(), ids=NAMINGS)
@pytest.mark.parametrize("seed", range(3))
def test_expressions_and_operators_give_plain_sets(seed, name):
    graph, chance = seeded_graph(seed, name=name), random.Random(seed)
    index = reach.build(graph, "g.reach")
    last, last_value = index.select("all()"), {*graph}
    for _ in range(25):
        text, value = random_set(chance, graph, chance.randrange(4), sets := {})
        found = index.select(text, **sets)
        assert sorted(found) == sorted(value) and len(found) == len(value), text
        assert found.contains(list(graph)).tolist() == [vertex in value for vertex in graph]
        assert (found == last) == (value == last_value) and bool(found) == bool(value)
        for word, combine in OPERATORS.items():
            assert {*combine(found, last)} == combine(value, last_value)
            assert index.select(f"$a {word} $b", a=found, b=last) == combine(found, last)
        last, last_value = found, value


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("name", NAMINGS.values(), ids=NAMINGS)
def test_each_row_gets_the_answer_of_a_plain_search(name, reverse):
    whole, chance = related_graph(5, name=name), random.Random(1)
    index = reach.build(whole, "g.reach", relation="kind").via("is_a", "part_of")
    graph = only(whole, "is_a", "part_of")
    graph = graph.reverse() if reverse else graph
    one, other = (chance.choices(list(graph), k=90) for _ in range(2))
    among = {*chance.sample(list(graph), 12)}
    ones, others = ([reached(graph, vertex) for vertex in column] for column in (one, other))
    how = {"reverse": reverse}
    assert by_row(index.expand(one, **how)) == filled(ones)
    for given in (among, index.select("$s", s=among)):
        assert by_row(index.expand(one, given, **how)) == filled(each & among for each in ones)
        assert by_row(index.nearest(one, among=given, **how)) == filled(
            first(graph, each & among) for each in ones)
    bases = filled(first(graph, a & b) for a, b in zip(ones, others))
    assert by_row(index.common(one, other, **how)) == bases
    for key in (int, lambda row: row - 50, lambda row: 2**63 + row, "group {:02}".format):
        groups = [*map(key, range(90))] * 2
        assert by_row(index.common(one + other, groups=groups, **how), "group") == {
            key(row): members for row, members in bases.items()}
    assert index.count(one, **how).tolist() == list(map(len, ones))
    assert index.count(one, other, **how).tolist() == [len(a - b) for a, b in zip(ones, others)]
    assert index.count(one, without=other[0], **how).tolist() == [len(a - others[0]) for a in ones]


def column_kinds():
    yield from (list, np.array, pd.Series, lambda values: pd.Series(values, dtype="category"))
    if importlib.util.find_spec("pyarrow"):
        import pyarrow
        yield lambda values: pyarrow.chunked_array([values[:1], values[1:]])
    if importlib.util.find_spec("polars"):
        import polars
        yield polars.Series


@pytest.mark.parametrize("column", list(column_kinds()))
def test_an_unknown_vertex_is_an_error_or_has_no_answer(index, column):
    known, mixed, lenient = column(["a", "c", "d"]), column(["c", "x", None]), {"strict": False}
    for ask in (index.expand, index.count, lambda rows: index.nearest(rows, "d"),
                lambda rows: index.common(known, rows), lambda rows: index.select("$s", s=rows)):
        with pytest.raises(KeyError, match="x"):
            ask(mixed)
    with pytest.raises(TypeError, match="null"):
        index.expand(column(["a", None]))
    assert index.select("from(b)").contains(mixed).tolist() == [True, False, False]
    assert by_row(index.expand(mixed, **lenient)) == {0: {"b", "c", "d"}}
    assert by_row(index.nearest(mixed, ["d", "x"], **lenient)) == {0: {"d"}}
    assert by_row(index.common(mixed, groups=column(["p", "p", "q"]), **lenient), "group") == {
        "p": {"b", "c"}}
    assert index.count(known, mixed, **lenient).tolist() == [1, -1, -1]
    assert [*index.select("x | $s", s=mixed, **lenient)] == ["c"]


def test_empty_columns_have_empty_answers(index):
    for table in (index.expand([]), index.nearest([], []), index.common([], []),
                  index.common([], groups=[])):
        assert [len(column) for column in table.values()] == [0, 0]
    assert index.count([]).shape == index.select("a").contains([]).shape == (0,)


def test_groups_are_never_joined_by_rounding(index):
    groups = [2**63 + 1, 2**63 + 2, 5]
    assert by_row(index.common(["a", "d", "e"], groups=groups), "group") == {
        groups[0]: {"a"}, groups[1]: {"d"}, 5: {"e"}}
    with pytest.raises(TypeError, match="null"):
        index.common(["a", "d"], groups=pd.Series([2**60, None]))


@pytest.mark.parametrize("lean", [False, True])
def test_a_listing_among_a_set_is_that_among_its_members(lean):
    graph, chance = seeded_graph(1), random.Random(1)
    index = reach.build(graph, "g.reach", lean=lean)
    among = index.select("$s", s=chance.sample(list(graph), len(graph) // 2))
    for ask in (index.descendants, index.ancestors, index.count_descendants, index.count_ancestors):
        for option in ("common", "nearest", "inclusive") * 3:
            given, how = chance.sample(list(graph), 2), {option: True}
            assert ask(iter(given), among=among, **how) == ask(given, among=list(among), **how)


def test_a_listing_among_a_set_reads_only_the_members_that_it_reaches(monkeypatch):
    index = reach.build((range(999), range(1, 1000)), "g.reach")
    everything, sizes, members = index.select("all()"), [], reach.VertexSet.__iter__
    monkeypatch.setattr(reach.VertexSet, "__iter__", lambda s: sizes.append(len(s)) or members(s))
    assert sorted(index.ancestors(2, among=everything)) == [0, 1]
    assert set(sizes) == {3}


def test_pages_and_iteration_have_one_order():
    index = reach.build((range(9999), range(1, 10_000)), "g.reach")
    found = index.select("from(100)")
    assert sorted(everything := list(found)) == list(range(100, 10_000))
    assert found.list() == everything and found.list(limit=0) == []
    assert found.list(after=everything[6], limit=3) == everything[7:10]
    assert list(index.select("from(100)", after=everything[6], limit=3)) == everything[7:10]
    assert 100 in found and 99 not in found and "x" not in found


def test_wrong_arguments_are_refused(index):
    found, foreign = index.select("a"), reach.build([("a", "b")], "other.reach").select("a")
    for error, words, ask in [
            (ValueError, "column 7: mixing", lambda: index.select("a & b | c")),
            (ValueError, "none", lambda: index.select("$none")),
            (KeyError, "'x'", lambda: index.select("from(x)")),
            (ValueError, "", lambda: found | foreign),
            (ValueError, "", lambda: index.select("$s", s=foreign)),
            (ValueError, "", lambda: index.nearest(["a"], foreign)),
            (TypeError, "unsupported operand", lambda: found & {"a"}),
            (TypeError, "a vertex", lambda: ["a"] in found),
            (ValueError, "cannot be -1", lambda: found.list(limit=-1)),
            (TypeError, "either", lambda: index.common(["a"])),
            (ValueError, "", lambda: index.common(["a", "b"], groups=[1])),
            (ValueError, "do not pair", lambda: index.count(["a", "b"], ["a", "b", "c"]))]:
        with pytest.raises(error, match=words or None):
            ask()


def test_a_set_outlives_its_index_and_goes_to_threads_and_processes(index):
    found = index.select("from(b)")
    index.close()
    with concurrent.futures.ThreadPoolExecutor(4) as threads:
        assert [*threads.map(lambda _: sorted(found & found), range(8))] == [["b", "c", "d"]] * 8
    assert sorted(pickle.loads(pickle.dumps(found))) == ["b", "c", "d"]
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_long_column_has_one_answer_on_any_number_of_threads():
    children = np.arange(2, 30_000)
    index = reach.build((3 * children, 3 * (children // 2)), "g.reach")
    for threads in (1, 4):
        parents = index.common(3 * children, 3 * (children ^ 1), threads=threads)
        assert (parents["row"] == children - 2).all()
        assert (parents["vertex"] == 3 * (children // 2)).all()


def test_the_closure_has_the_longest_distances():
    index = reach.build([(1, 2), (2, 3), (1, 3)], "g.reach")
    table = index.closure(among=[1, 3], distances=True, longest=True)
    assert {name: [*column] for name, column in table.items()} == {
        "source": [1], "target": [3], "distance": [1], "longest": [2]}
    assert list(index.closure(longest=True)) == ["source", "target", "longest"]
