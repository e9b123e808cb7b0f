import errno
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import reach
from graphs import all_pairs, seeded_graph

NAMES = {
    "dense": lambda vertex: vertex,
    "gapped": lambda vertex: 3 * vertex + 5,
    "wide": lambda vertex: 2**64 - 1 - 10**15 * vertex,
    "signed": lambda vertex: vertex - 30,
    "beyond 64 bits": lambda vertex: 2**64 + vertex - 30,
    "text": lambda vertex: f"naïve {vertex}",
}

CONTAINERS = {
    "list": list,
    "tuple": tuple,
    "generator": iter,
    "objects": lambda names: np.array(names, dtype=object),
    "text": lambda names: np.array(list(map(str, names))),
    "bytes": lambda names: np.array([str(name).encode() for name in names]),
    "series": lambda names: pd.Series(names, index=range(len(names), 0, -1)),
    "mixed categories": lambda names: pd.Series([str(names[0]), *names[1:]], dtype="category"),
    "categories": lambda names: pd.Series(names, dtype="category"),
}


@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
def test_every_container_of_every_kind_of_name_agrees_with_a_plain_search(name):
    for seed in range(3):
        graph = seeded_graph(seed, name=name)
        index = reach.build(graph, "g.reach")
        sources, targets, truth = all_pairs(graph)
        assert [index.reaches(a, b) for a, b in zip(sources, targets)] == truth
        for container in CONTAINERS.values():
            answers = index.reaches(container(sources), container(targets))
            assert answers.dtype == bool and answers.tolist() == truth


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "i4", "u4", "i8", "u8", ">i8", "q", "Q"])
def test_integer_arrays_of_any_width_order_and_stride_are_read(dtype):
    graph = seeded_graph(1, name=NAMES["signed" if np.dtype(dtype).kind == "i" else "dense"])
    index = reach.build(graph, "g.reach")
    sources, targets, truth = all_pairs(graph)
    pairs = np.array([sources, targets], dtype=dtype).T.copy()
    assert index.reaches(pairs[:, 0], pairs[:, 1]).tolist() == truth
    assert index.reaches(pairs[::-1, 0], targets[::-1]).tolist() == truth[::-1]
    packed = np.zeros(len(truth), dtype=[("flag", "u1"), ("source", dtype)])
    packed["source"] = sources
    assert index.reaches(packed["source"], pd.Series(targets, dtype="Int64")).tolist() == truth


@pytest.mark.parametrize("bits", [32, 64])
def test_a_negative_integer_is_not_the_large_id_with_the_same_bits(bits):
    ids = np.array([2**bits - 2, 2**bits - 1], dtype=f"uint{bits}")
    index = reach.build((ids[:1], ids[1:]), "g.reach")
    assert index.reaches(ids, ids[::-1].copy()).tolist() == [True, False]
    negative = ids.view(f"int{bits}")
    for sources, targets in [(negative, negative), (negative[::-1], ids),
                             (ids.astype("uint64"), negative)]:
        assert not index.reaches(sources, targets, strict=False).any()


def test_a_batch_of_many_blocks_keeps_its_order_around_unknown_vertices():
    index = reach.build((range(999), range(1, 1000)), "g.reach")
    sources, targets = np.random.default_rng(0).integers(-3, 1003, (2, 200_001))
    truth = (sources <= targets) & (sources >= 0) & (targets < 1000)
    assert (index.reaches(sources, targets, strict=False) == truth).all()
    assert (index.reaches(sources.tolist(), targets, strict=False) == truth).all()


def test_a_batch_does_not_depend_on_the_layout_of_numpys_structures():
    index = reach.build([(1, 2), (2, 3)], "g.reach")
    answers = index.reaches(np.array([1, 3, 1, 2]), np.array([3, 1, 2, 1]))
    assert answers.tolist() == [True, False, True, False] and answers.strides == (1,)
    # A module that uses NumPy's C interface imports it by this name.
    assert b"multiarray" not in Path(reach._native.__file__).read_bytes()


def test_two_vertices_give_a_bool_and_arrays_broadcast(index):
    assert index.reaches("a", "d") is True and index.reaches(np.str_("d"), b"a") is False
    assert index.reaches("b", ["a", "c", "d"]).tolist() == [False, True, True]
    ends = np.array(["a", "d"])
    assert index.reaches(ends[:, None], ends).tolist() == [[True, True], [False, True]]
    assert index.reaches([], np.array([])).shape == (0,)
    with pytest.raises(ValueError, match=r"\(2,\) do not pair"):
        index.reaches(["a", "b"], ["a", "b", "c"])


def test_what_would_pair_up_by_accident_is_refused(index):
    pairs = pd.DataFrame({"source": ["a", "d"], "target": ["d", "a"]})
    with pytest.raises(TypeError, match="one of its columns"):
        index.reaches(pairs[["source"]], pairs.target)
    with pytest.raises(TypeError, match="no order"):
        index.reaches({"a", "d"}, pairs.target)
    assert index.reaches("b", {"a", "c", "d"}).sum() == 2


def test_an_unknown_vertex_is_a_key_error_or_false(index):
    for ask, unknown in [
        (lambda: index.reaches("x", "a"), "x"),
        (lambda: index.reaches("a", 7), 7),
        (lambda: index.reaches(["a", "a", "y"], ["b", "x", "a"]), "x"),
        (lambda: index.reaches(np.array([-4]), "a"), -4),
        (lambda: index.path("a", "x"), "x"),
        (lambda: index.descendants("x"), "x"),
        (lambda: index.ancestors(["a", ""]), ""),
    ]:
        with pytest.raises(KeyError) as error:
            ask()
        assert error.value.args == (unknown,)
    assert index.reaches("x", "x", strict=False) is False
    assert index.reaches(["x", "a"], ["x", "d"], strict=False).tolist() == [False, True]
    assert reach.build([], "empty.reach").reaches([0], [0], strict=False).tolist() == [False]


@pytest.mark.parametrize("wrong", [
    1.0, True, np.True_, [1.5], [(0, 1)], np.array([1.0]), np.array([True]), bytearray(b"1"),
    memoryview(b"1"), [memoryview(b"1")],
], ids=repr)
def test_what_is_no_name_is_a_type_error(wrong):
    with pytest.raises(TypeError, match="a vertex is a str, a bytes or an integer"):
        reach.build([(0, 1)], "g.reach").reaches(0, wrong, strict=False)


@pytest.mark.parametrize("holed", [
    [1, None], [1, float("nan")], pd.Series([1, None], dtype="Int64"), pd.Series(["1", None]),
    pd.Series([1, None], dtype="category"), np.ma.array([1, 1], mask=[False, True]),
], ids=repr)
def test_a_null_is_a_type_error_or_unknown(holed):
    index = reach.build([(0, 1)], "g.reach")
    for ask in (lambda: index.reaches(0, holed), lambda: index.reaches(0, None),
                lambda: index.descendants(holed), lambda: reach.build(([2, 3], holed), "g.reach")):
        with pytest.raises(TypeError, match="a vertex is a str, a bytes or an integer.*null"):
            ask()
    assert index.reaches(0, holed, strict=False).tolist() == [True, False]
    assert index.reaches(0, None, strict=False) is False


def test_bytes_are_never_read_as_numbers_and_a_column_is_in_no_index():
    index = reach.build([(55, 7, 55)], "g.reach", relation=True)
    view = memoryview(b"7")
    for ask in (lambda: index.descendants(view), lambda: view in index, lambda: index.via(view),
                lambda: reach.build([], "g.reach", vertices=view),
                lambda: pd.Series([7]) in index, lambda: np.array([7, 55]) in index):
        with pytest.raises(TypeError):
            ask()
    with pytest.raises(ValueError, match="an edge is a pair"):
        reach.build([memoryview(b"78")], "g.reach")
    assert index.reaches(memoryview(np.array([55, 7])), 55).tolist() == [True, False]


def test_a_name_is_its_text():
    index = reach.build([(7, "007"), (b"\xff", "a\0")], "g.reach")
    assert index.reaches("7", "007") and not index.reaches("007", 7)
    assert all(name in index for name in (7, np.int8(7), b"7", "\udcff", "a\0"))
    assert not any(name in index for name in ("a", 8, 7.0, None, True, (7,)))
    assert index.ancestors("a\0") == ["\udcff"] and index.ancestors("007") == ["7"]


@pytest.mark.parametrize("kind", ["dense", "gapped", "wide", "text"])
def test_paths_descendants_and_ancestors_agree_with_networkx(kind):
    graph = seeded_graph(2, name=NAMES[kind])
    index = reach.build(graph, "g.reach")
    for a in graph:
        assert sorted(index.descendants(a)) == sorted(nx.descendants(graph, a))
        assert sorted(index.ancestors(a)) == sorted(nx.ancestors(graph, a))
        distances = nx.shortest_path_length(graph, a)
        for b in graph:
            path = index.path(a, b)
            if b in distances:
                assert (path[0], path[-1], len(path) - 1) == (a, b, distances[b])
                assert nx.is_path(graph, path)
            else:
                assert path is None


def test_a_lean_index_says_that_it_has_no_paths():
    index = reach.build([("a", "b")], "g.reach", lean=True)
    assert index.reaches("a", "b")
    with pytest.raises(reach.UnsupportedError, match="lean"):
        index.path("a", "b")


def test_each_kind_of_bad_file_has_its_own_error(index):
    with pytest.raises(FileNotFoundError, match="absent.reach") as missing:
        reach.open("absent.reach")
    assert missing.value.errno == errno.ENOENT
    with pytest.raises(OSError, match="regular file"):
        reach.open(".")
    with pytest.raises(reach.NotAnIndexError):
        reach.open(__file__)
    index.verify()
    damaged = bytearray(Path("g.reach").read_bytes())
    damaged[4096] ^= 1
    Path("damaged.reach").write_bytes(damaged)
    with pytest.raises(reach.DamagedError, match="damaged.reach: damaged"):
        reach.open("damaged.reach").verify()
    with pytest.raises(reach.DamagedError):
        reach.open("damaged.reach", verify=True)


def test_an_index_keeps_its_answers_when_its_file_is_replaced(index):
    assert not index.replaced()
    reach.build([("d", "a")], "g.reach")
    assert index.replaced() and index.reaches("a", "d")


def test_a_private_copy_outlives_a_file_overwritten_in_place(index):
    copy = reach.open("g.reach", private_copy=True, prefault=True)
    Path("g.reach").write_bytes(b"")
    assert copy.reaches("a", "d")


def test_closing_unmaps_the_file(index):
    with index:
        assert index.file in Path("/proc/self/maps").read_text()
    assert index.file not in Path("/proc/self/maps").read_text()
    with pytest.raises(ValueError, match="closed"):
        index.reaches("a", "b")


def test_an_index_in_memory_keeps_its_buffer(index):
    content = bytearray(Path("g.reach").read_bytes())
    found = reach.open_bytes(content, verify=True).select("from(c)")
    with pytest.raises(BufferError):
        content.clear()
    assert sorted(found) == ["b", "c", "d"]
    del found
    copy = reach.open_bytes(content, private_copy=True)
    content.clear()
    assert copy.reaches("a", "d") and copy.info == index.info and not copy.replaced()
    with pytest.raises(reach.NotAnIndexError):
        reach.open_bytes(b"g.reach")
