import os
import pickle
import random
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import reach
from graphs import check, check_triples, seeded_graph


@pytest.mark.filterwarnings("ignore:.*fold it")
@pytest.mark.parametrize("path", ["g.reach", "live.reach", None])
@pytest.mark.parametrize("name", [int, "v{}".format], ids=["integers", "text"])
def test_each_step_answers_as_a_rebuild_would(name, path):
    graph, chance = seeded_graph(1, 30, name), random.Random(2)
    index = reach.build(graph, "g.reach")
    for step in range(6):
        added = [tuple(name(chance.randrange(36)) for _ in range(2)) for _ in range(4)]
        removed = chance.sample(list(graph.edges), 3)
        before, old = index, graph.copy()
        index = reach.update(index, path, add=pd.DataFrame(added), remove=removed, strict=True,
                             vertices=[name(100 + step)])
        graph.remove_edges_from(removed)
        graph.add_edges_from(added)
        graph.add_node(name(100 + step))
        if path and step == 3:
            index = reach.build(index, path)
        assert (index.layer is None) == (path is not None and step == 3)
        check(index, graph)
        check(before, old)
        start = added[0][0]
        assert {*index.select("from($v)", v=start)} == nx.descendants(graph, start) | {start}
    if path:
        check(pickle.loads(pickle.dumps(index)), graph)


def test_a_layer_in_memory_writes_nothing_and_is_no_file(index):
    changed = reach.update("g.reach", None, add=[("d", "f")], remove=[("a", "b")])
    assert changed.layer == reach.Layer("", index.info.checksum, 1, 1, 1)
    assert os.listdir() == ["g.reach"] and not index.replaced()
    for use in (pickle.dumps, lambda layer: reach.build(layer, "g.reach"),
                lambda layer: reach.update(layer, "g.reach")):
        with pytest.raises(TypeError, match="in memory alone"):
            use(changed)


def test_changes_come_from_files_and_have_relations():
    reach.build([(1, 2, "x"), (1, 2, "y")], "g.reach", relation=True, method="grail")
    Path("new.csv").write_text("kind,to,from\nz,text,2\n")
    index = reach.update("g.reach", "g.reach", add="new.csv", remove=[(1, 2, "x")], relation="kind")
    check_triples(index, [("1", "2", "y"), ("2", "text", "z")])
    assert reach.update(index.via("y"), None, add=[("text", 1, "y")], relation=True).descendants(
        "text") == ["1", "2"]
    assert reach.build(index, "g.reach").info.method == "grail"


def test_a_fold_returns_the_updates_that_overtook_it():
    reach.build([(1, 2)], "g.reach")

    def overtake(progress):
        if progress.stage == "publishing":
            reach.update("g.reach", "g.reach", add=[(2, 3)])

    assert reach.build("g.reach", "g.reach", on_progress=overtake).descendants(1) == [2, 3]


def test_a_refused_update_leaves_the_index(index):
    with pytest.warns(reach.InputWarning):
        reach.update(index, None, remove=[("a", "d")])
    for error, options in [(reach.InputError, {"remove": [("a", "d")], "strict": True}),
                           (ValueError, {"memory": "1G"}), (TypeError, {"add": [("a", None)]}),
                           (FileNotFoundError, {"add": "absent"})]:
        with pytest.raises(error):
            reach.update(index, "g.reach", **options)
    assert os.listdir() == ["g.reach"] and not index.replaced()
