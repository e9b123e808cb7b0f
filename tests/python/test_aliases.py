from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import reach

EDGES = [(1, 2), (2, 3)]
LABELS = {1: "one", 2: "two"}


@pytest.fixture
def named():
    aliases = [(1, 11), (3, "both"), (2, "both"), (3, 2), (3, "three")]
    return reach.build(EDGES, "g.reach", aliases=aliases, labels=LABELS)


def test_every_question_takes_an_alias_and_answers_with_true_names(named):
    assert named.reaches("one", "three") and named.reaches(11, "two", strict=False)
    for column in (np.array([11, 3]), ["one", 3], pd.Series(["one", "three"], dtype="category")):
        assert named.reaches(column, "two").tolist() == [True, False]
        assert named.reaches(column, np.array([2, 2])).tolist() == [True, False]
        assert named.count(column).tolist() == [3, 1]
        assert named.select("to(two)").contains(column).tolist() == [True, False]
    assert named.path("one", "three") == [1, 2, 3] and not named.descendants(11, avoid="two")
    assert "one" not in named and 11 not in named and named.descendants(2) == [3]


def test_an_alias_of_several_vertices_lists_them_or_is_unknown(named):
    for ask in (named.descendants, named.label, named.select, lambda x: named.reaches([x], 1)):
        with pytest.raises(KeyError, match="alias of 2 vertices") as error:
            ask("both")
        assert error.value.args[0] == "both"
    assert named.reaches(["both"], 3, strict=False).tolist() == [False]


@pytest.mark.parametrize("repeats", [1, 3])
def test_columns_are_resolved_and_labelled(named, repeats):
    column = ["one", "both", None, 3][:2 + repeats] * repeats
    assert named.resolve(column).tolist() == [1, None, None, 3][:2 + repeats] * repeats
    assert named.label(column, strict=False).tolist() == ["one", None, None, None][
        :2 + repeats] * repeats
    assert (named.resolve("two"), named.resolve("x"), named.label(11)) == (2, None, "one")


def test_a_table_may_be_of_any_kind():
    Path("labels.tsv").write_text("1\tone\n2\ttwo\n")
    checksums = {reach.build(EDGES, "g.reach", labels=labels, strict=True).info.checksum
                 for labels in ("labels.tsv", [Path("labels.tsv")], LABELS, pd.Series(LABELS),
                                (np.arange(1, 4), ["one", "two", None]), iter(LABELS.items()))}
    assert len(checksums) == 1 and reach.open("g.reach").info.aliases == 2
    with pytest.warns(reach.InputWarning, match="unknown vertex"):
        reach.build(EDGES, "g.reach", aliases={9: "nine"})
    with pytest.raises(TypeError, match="pass the tuple"):
        reach.build(EDGES, "g.reach", aliases=pd.DataFrame(LABELS.items()))


def test_keywords_apply_to_a_table_beside_an_index_and_updates_keep_aliases(named):
    Path("names.csv").write_text("kind,name,id\nlatin,tres,3\nother,drei,3\n")
    index = reach.build(named, "g.reach", labels="names.csv", columns=("id", "name"),
                        where={"kind": "latin"})
    assert index.label([1, 3]).tolist() == ["one", "tres"] and index.resolve("drei") is None
    assert reach.update(index, "g.reach", add=[(3, 4)]).reaches("tres", 4)
    assert reach.build("g.reach", "g.reach", no_aliases=True).resolve("one") is None
