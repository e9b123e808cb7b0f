"""Columns and tables that come through Arrow's C interface. Most run in .ci/conda alone."""

import ctypes
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import reach
from graphs import all_pairs, check, check_triples, related_graph, rows_of, seeded_graph


@pytest.fixture
def pa():
    return pytest.importorskip("pyarrow")


@pytest.fixture
def pl():
    return pytest.importorskip("polars")


class Bare:
    """Offers one method of Arrow's C interface, and nothing else."""

    def __init__(self, values):
        self.values = values


class BareArray(Bare):
    def __arrow_c_array__(self, requested_schema=None):
        return self.values.__arrow_c_array__()


class BareStream(Bare):
    def __arrow_c_stream__(self, requested_schema=None):
        return self.values.__arrow_c_stream__()


def test_an_array_needs_no_library_of_arrow(index):
    """Lays out the strings ["a", None, "d"] by hand, as the specification says."""
    released = []
    release = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(released.append)
    kept = [np.array([0b1011], np.uint8), np.array([0, 1, 2, 2, 3], np.int32),
            np.frombuffer(b"xad", np.uint8), np.frombuffer(b"u\0", np.uint8)]
    buffers = np.array([buffer.ctypes.data for buffer in kept], np.uint64)
    callback = ctypes.cast(release, ctypes.c_void_p).value
    schema = np.array([buffers[3], 0, 0, 2, 0, 0, 0, callback, 0], np.uint64)
    array = np.array([3, 1, 1, 3, 0, buffers.ctypes.data, 0, 0, callback, 0], np.uint64)
    capsule = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.c_char_p,
                                ctypes.c_void_p)(("PyCapsule_New", ctypes.pythonapi))

    class Strings:
        def __arrow_c_array__(self):
            return (capsule(schema.ctypes.data, b"arrow_schema", None),
                    capsule(array.ctypes.data, b"arrow_array", None))

    assert index.reaches(Strings(), "b", strict=False).tolist() == [True, False, False]
    assert len(released) == 2


@pytest.mark.parametrize("encoded", [False, True], ids=["plain", "dictionary"])
@pytest.mark.parametrize("kind", ["string", "large_string", "string_view", "binary_view", "int8",
                                  "uint16", "int32", "uint64", "fixed"])
def test_chunks_of_any_type_agree_with_a_plain_search(pa, kind, encoded):
    name = {"int8": lambda vertex: vertex - 30, "fixed": "{:03}".format}.get(
        kind, int if "int" in kind else lambda vertex: "é" * (vertex % 9) + str(vertex))
    graph = seeded_graph(1, name=name)
    index = reach.build(graph, "g.reach")
    sources, targets, truth = all_pairs(graph)
    kind = pa.binary(3) if kind == "fixed" else getattr(pa, kind)()

    def column(names, step):
        whole = pa.array(names).dictionary_encode()
        whole = (pa.DictionaryArray.from_arrays(whole.indices, whole.dictionary.cast(kind))
                 if encoded else pa.array(names).cast(kind))
        return pa.chunked_array([whole[:0], *(whole[i:i + step] for i in range(0, 3601, step))])

    starts, ends = column([None, *sources], 7), column([targets[0], *targets], 2500)
    assert index.reaches(BareStream(starts), ends, strict=False).tolist() == [False, *truth]
    assert index.reaches(starts[1:], targets).tolist() == truth
    assert index.reaches(np.array(list(graph))[:, None], ends[1:61]).ravel().tolist() == truth
    with pytest.raises(TypeError, match="null"):
        index.reaches(starts, ends)
    with pytest.raises(KeyError) as error:
        reach.build([], "empty.reach").reaches(ends[1:], starts[1:])
    assert error.value.args == (ends[1].as_py(),)


def test_each_chunk_is_looked_up_in_its_own_dictionary(pa, index):
    chunks = [pa.array(names).dictionary_encode() for names in (["a", "d"], ["d", "a"], ["x", "b"])]
    chunks.append(pa.DictionaryArray.from_arrays(pa.array([0, 1], pa.int32()), [None, "a"]))
    assert index.reaches(pa.chunked_array(chunks), "b", strict=False).tolist() == [
        True, False, False, True, False, True, False, True]


def test_a_null_in_a_dictionary_column_is_no_name(pa):
    import pyarrow.parquet as pq
    pd.DataFrame({"child": ["cat", "oak", "animal", "plant"],
                  "parent": ["animal", "plant", None, None]}, dtype="category").to_parquet("edges")
    table = pq.read_table("edges")
    for edges in (table, tuple(table.columns), BareStream(table), table.to_pandas()):
        with pytest.raises(TypeError, match="null"):
            reach.build(edges, "g.reach", strict=True)
    index = reach.build("edges", "g.reach", null="")
    assert rows_of(index.edges()) == {("cat", "animal"), ("oak", "plant")}
    assert index.reaches(*table.columns, strict=False).tolist() == [True, True, False, False]


def test_a_scalar_is_its_value(pa):
    index = reach.build([(7, 8), (55, 9)], "g.reach")
    for seven in map(pa.scalar, ("7", b"7", 7)):
        assert seven in index and index.descendants(seven) == [8] == index.descendants([seven])
        assert index.reaches(seven, 8) is True and index.reaches(seven, 9) is False
    assert rows_of(reach.build(zip(pa.array(["7"]), pa.array([8])), "g.reach").edges()) == {(7, 8)}


def test_integers_that_mean_something_else_are_refused(pa, index):
    months = pd.Series(pd.period_range("1970-01", periods=2, freq="M"))
    for column in (months, BareArray(pa.array(months)), BareArray(pa.array([1.0])),
                   pa.array([1], pa.date32())):
        with pytest.raises(TypeError, match="a vertex is"):
            index.reaches(column, "a", strict=False)


def test_tables_and_queries_are_edges(pa, pl):
    duckdb = pytest.importorskip("duckdb")
    graph = related_graph(1, name="v{}".format)
    triples = list(graph.edges(data="kind"))
    table = pl.DataFrame(triples, ["source", "target", "kind"], orient="row").select(
        pl.lit(0.5).alias("weight"), "target", "kind", pl.col("source").cast(pl.Categorical))
    arrow = table.to_arrow()
    sliced = pa.concat_tables([arrow[:3], arrow]).combine_chunks().to_batches()[0]
    for edges in (table, table.lazy(), [table[:9].lazy(), table[9:].lazy()],
                  duckdb.sql("FROM arrow ORDER BY random()"), [duckdb.sql("FROM arrow")],
                  BareStream(pa.Table.from_batches(arrow.to_batches(7))),
                  BareArray(sliced.to_struct_array()[3:])):
        check_triples(reach.build(edges, "g.reach", relation="kind"), triples)
    check(reach.build((BareStream(arrow["source"]), table["target"]), "g.reach"), graph)


def test_a_stream_that_fails_leaves_the_old_index(pa, index):
    def batches():
        yield first
        raise OSError("the source is gone")

    first = pa.record_batch({"a": [1], "b": [2]})
    reader = pa.RecordBatchReader.from_batches(first.schema, batches())
    with pytest.raises(reach.InputError, match="the source is gone"):
        reach.build(BareStream(reader), "g.reach")
    with pytest.raises(TypeError, match="null"):
        reach.build(BareArray(pa.array([{"a": 1, "b": 2}, None])), "g.reach")
    assert not index.replaced()


def test_polars_objects_are_read_as_objects(pl, index):
    assert index.reaches(pl.Series(["a", b"d"], dtype=pl.Object), "b").tolist() == [True, False]


def test_polars_strings_are_read_in_place_and_without_pyarrow(pl):
    subprocess.run([sys.executable, "-c", """if True:
        import sys, tracemalloc
        sys.modules["pyarrow"] = None
        import polars, reach
        names = polars.Series(["x" * 1000] + ["a"] * 200_000)
        tracemalloc.start()
        index = reach.build(polars.DataFrame({"source": names, "target": names}), "g.reach")
        assert index.reaches(names, "a").sum() == 200_000
        assert tracemalloc.get_traced_memory()[1] < 1 << 20"""], check=True)


@pytest.mark.parametrize("columns", [
    {"id": [1, 2, 3], "parent_id": [0, 1, 1]},
    {"id": [5, 2, 3], "parent_id": [0, 5, 5]},
    {"id": [1, 2, 3], "name": list("xyz"), "parent_id": [0, 1, 1]},
    {"id": [5, 2, 3], "name": list("xyz"), "parent_id": [0, 5, 5]},
    {"term": list("abc"), "name": list("xyz"), "parent_id": list("raa")},
    {"id": [1, 2, 3], "employee": list("abc"), "manager": list("raa")},
    {"row": [1, 2, 3], "source": list("abc"), "target": list("raa")},
], ids=str)
def test_the_index_of_pandas_is_read_as_in_csv(pa, columns):
    table = pd.DataFrame(columns).set_index(next(iter(columns)))
    table.to_csv("e.csv")
    table.to_parquet("e.parquet")
    arrow = pa.Table.from_pandas(table)
    with pa.ipc.new_stream("e.arrows", arrow.schema) as writer:
        writer.write_table(arrow, 2)
    expected = rows_of(reach.build("e.csv", "g.reach", strict=True).edges())
    for edges in ("e.parquet", "e.arrows", arrow):
        assert rows_of(reach.build(edges, "g.reach", strict=True).edges()) == expected
