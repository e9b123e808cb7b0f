"""Parquet and Arrow. Debian has no pyarrow, so most of these run in .ci/conda alone."""

import gzip
import lzma
import os
import subprocess
import sys
import tracemalloc
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import reach
from graphs import check, check_triples, related_graph, rows_of

try:
    import pyarrow as pa
    import pyarrow.parquet as pq
except ImportError:
    pa = None

needs_pyarrow = pytest.mark.skipif(pa is None, reason="needs pyarrow")
COMMAND = Path(os.environ.get("REACH_BUILD", Path(reach.__file__).parents[2])) / "reach"


def table_of(rows, names=("source", "target", "kind")):
    return pa.table(dict(zip(names, map(list, zip(*rows)))))


def parquet(table, name="edges", **options):
    pq.write_table(table, name, **{"row_group_size": 50} | options)
    return name


def arrow(table, new=None, **options):
    options = pa.ipc.IpcWriteOptions(**options)
    with (new or pa.ipc.new_file)("edges", table.schema, options=options) as writer:
        writer.write_table(table, 50)
    return "edges"


def stream(table):
    return arrow(table, pa.ipc.new_stream)


def feather1(table):
    pytest.importorskip("pyarrow.feather").write_feather(table, "edges", version=1)
    return "edges"


def packed(name, compress):
    Path(name).write_bytes(compress(Path(name).read_bytes()))
    return name


def sliced(table):
    return pa.concat_tables([table.slice(0, 3), table]).combine_chunks().slice(3)


HOLDERS = {
    "parquet": parquet,
    "arrow": arrow,
    "arrow with zstd": lambda table: arrow(table, compression="zstd"),
    "stream": stream,
    "feather 1": feather1,
    "parquet in gzip": lambda table: packed(parquet(table), gzip.compress),
    "stream in xz": lambda table: packed(stream(table), lzma.compress),
    "table": sliced,
    "chunks": lambda table: pa.Table.from_batches(table.to_batches(7)),
    "reader": lambda table: [table.to_reader(50)],
}


@needs_pyarrow
@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize("name", [int, "vé{}".format], ids=["integers", "text"])
@pytest.mark.parametrize("hold", HOLDERS.values(), ids=HOLDERS)
def test_each_kind_is_known_by_its_content(hold, name):
    graph = related_graph(1, name=name)
    triples = list(graph.edges(data="kind"))
    turned = [(b, a, kind) for a, b, kind in triples]
    table = table_of(triples).select(["kind", "target", "source"])
    check(reach.build(hold(table.rename_columns(["note", "target", "source"])), "g.reach",
                      strict=True), graph)
    for options, expected in [({}, triples), ({"reverse": True}, turned),
                              ({"undirected": True}, triples + turned)]:
        check_triples(reach.build(hold(table), "g.reach", relation="kind", **options), expected)


@needs_pyarrow
@pytest.mark.filterwarnings("ignore:the relations")
@pytest.mark.parametrize("hold", [parquet, stream, sliced])
@pytest.mark.parametrize("encoded", [False, True], ids=["plain", "dictionary"])
@pytest.mark.parametrize("kind", ["string", "large_string", "string_view", "binary", "binary_view",
                                  "large_binary", "int8", "uint16", "int32", "int64", "uint64"])
def test_each_type_of_name_is_read(kind, encoded, hold):
    if encoded and "view" in kind and hold is parquet:
        pytest.skip("pyarrow cannot write that")
    rows = np.random.default_rng(2).integers(100, size=(120, 3)) - 5 * kind.startswith("int")
    text = str if "int" in kind else "a name too long to lie in a view: {}".format
    values = [pa.array([text(value) for value in column]) for column in rows.T]
    values[2] = pa.array([None, *values[2].to_pylist()[1:]])
    expected = list(zip(*(column.to_pylist() for column in values)))
    kind = getattr(pa, kind)()
    columns = [column.cast(kind) for column in values]
    if encoded:
        columns = [pa.DictionaryArray.from_arrays(column.indices, column.dictionary.cast(kind))
                   for column in map(pa.Array.dictionary_encode, values)]
    index = reach.build(hold(pa.table(columns, list("abk"))), "g.reach", relation="k")
    assert {(str(a), str(b), k) for a, b, k in rows_of(index.edges(relations=True))} == {*expected}


@needs_pyarrow
def test_each_batch_may_have_its_own_dictionary():
    edges = [(f"a{i}", f"b{i}") for i in range(20)]
    batches = [pa.record_batch([pa.array([end]).dictionary_encode() for end in edge], list("ab"))
               for edge in edges]
    table = pa.Table.from_batches(batches)
    for held in (table, stream(table)):
        assert rows_of(reach.build(held, "g.reach").edges()) == set(edges)


@needs_pyarrow
@pytest.mark.parametrize("hold", [parquet, arrow, sliced])
def test_a_long_table_makes_no_object_for_a_name_and_is_never_whole(hold):
    numbers = np.arange(200_000)
    table = pa.table({"a": numbers // 16, "b": numbers // 9 + 100_000}).cast(
        pa.schema({"a": pa.string(), "b": pa.string()}))
    if hold is parquet:
        held = parquet(table, row_group_size=len(table))
    elif hold is arrow:
        with pa.ipc.new_file(held := "edges", table.schema) as writer:
            writer.write_table(table, 70_000)
    else:
        held = hold(table)
    reach.build(parquet(table.slice(0, 1), "first"), "g.reach")  # Imports.
    tracemalloc.start()
    index = reach.build(held, "g.reach")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 << 20  # The objects of one piece would take 8 MiB.
    assert rows_of(index.edges()) == {(i // 16, i // 9 + 100_000) for i in numbers.tolist()}


@needs_pyarrow
@pytest.mark.parametrize("names, rows, options, edges, lone", [
    ("a b c", [(1, 2, 3)], {"columns": ("c", 1)}, [(3, 1)], []),
    ("a b __index_level_0__", [(1, 2, 3)], {}, [(1, 2)], []),
    ("a k b", [(1, "x", 2), (2, "y", 3), (3, None, 4)], {"where": {"k": ["x", ""]}},
     [(1, 2), (3, 4)], []),
    ("a b on n", [(1, 2, True, 5), (2, 3, False, 5), (None, 4, True, 6)],
     {"where": {"on": True, 4: 5}}, [(1, 2)], []),
    ("id name parent_id", [(1, "x", None), (2, "y", 1), (3, "z", None)], {}, [(2, 1)], [3]),
    ("a b", [("x", None), ("", "y"), ("u", "v"), (None, None)], {"null": ""}, [("u", "v")], "xy"),
    ("a b", [(1, -1), (2, 3)], {"null": -1}, [(2, 3)], [1]),
    ("a b", [("x", "NA")], {"null": "NA", "format": "parquet"}, [], "x"),
    ("a b", [("x", None)], {"null": ""}, [], "x"),
])
def test_keywords_choose_the_columns_and_the_rows(names, rows, options, edges, lone):
    graph = nx.DiGraph(edges)
    graph.add_nodes_from(lone)
    file = parquet(table_of(rows, names.split()))
    check(reach.build(file, "g.reach", strict=True, **options), graph)


@needs_pyarrow
@pytest.mark.parametrize("rows, options, words", [
    ([(1, 2)] * 70 + [(3, None)], {}, "row 71: 'b' is null.*null=\"\""),
    ([("a", "b"), ("", "b")], {}, "row 2: 'a' is null or empty"),
    ([("a", "b" * 65537)], {}, "row 1: 'b' has more than 65536 bytes"),
    ([(1.0, 2.0)], {}, "'a' holds double"),
    ([(1, [2])], {}, "'b' holds list"),
    ([(1, 2, 3)], {}, "columns="),
    ([(1, 2)], {"columns": (1, 3)}, "no one column '3'"),
    ([(1, 2)], {"relation": "kind"}, "no one column 'kind'"),
    ([(1, 2, 0.5)], {"where": {"c": "half"}}, "holds double"),
    ([(1, 2)], {"split": ","}, "`split` does not apply"),
    ([(1, 2)], {"where": {"a": 5}, "strict": True}, "no edge and no vertex"),
    ([(1, 2), (1, None)], {"skip_bad_lines": True, "strict": True}, r"bad rows \(1\).*row 2"),
])
def test_a_bad_table_gets_a_clear_error_and_the_old_index_stays(index, rows, options, words):
    with pytest.raises(ValueError, match="^edges: .*" + words):
        reach.build(parquet(table_of(rows, "abc")), "g.reach", **options)
    assert not index.replaced()


@needs_pyarrow
def test_bad_rows_can_be_skipped_and_a_file_can_be_left_out():
    with pytest.warns(reach.InputWarning, match="row 2"):
        reach.build(parquet(table_of([(1, 2), (9, None), (2, 3)])), "g.reach", skip_bad_lines=True)
    index = reach.build("g.reach", "g.reach", without=parquet(table_of([(1, 2)])))
    assert len(index) == 3 and rows_of(index.edges()) == {(2, 3)}
    with pytest.raises(ValueError, match="also an input"):
        reach.build("edges", "edges")


@needs_pyarrow
def test_a_file_of_no_changes_is_no_fault(index):
    empty = parquet(table_of([("a", "b")])[:0])
    assert reach.build([empty, index], "g.reach", strict=True).reaches("a", "d")
    assert reach.build([("a", "b")], "g.reach", without=empty, strict=True).reaches("a", "b")


@needs_pyarrow
@pytest.mark.parametrize("write", [parquet, arrow, stream])
def test_a_file_that_is_cut_anywhere_is_refused(index, write):
    table = table_of([(f"v{i}", i) for i in range(52)])
    whole = Path(write(table.set_column(0, "source", table[0].dictionary_encode()))).read_bytes()
    for size in [*range(48, len(whole), 8), len(whole) - 1]:
        Path("edges").write_bytes(whole[:size])
        with pytest.raises(reach.InputError, match="^edges: .*cut short or damaged"):
            reach.build("edges", "g.reach", memory="64M")
    assert sorted(os.listdir()) == ["edges", "g.reach"] and not index.replaced()


@needs_pyarrow
def test_damage_within_a_file_is_refused():
    table = table_of([("first", "b"), ("second", "c")])
    offsets = np.array([0, 5, 11], np.int32).tobytes()
    coded = table.set_column(0, "source", pa.DictionaryArray.from_arrays([77, 78], ["a"] * 99))
    views = table_of([("a name too long for a view", "b")]).cast(
        pa.schema({"source": pa.string_view(), "target": pa.string()}))
    for write, damage in [
            (lambda _: arrow(coded), lambda data: data.replace(b"N" + bytes(7), b"z" + bytes(7))),
            (lambda _: arrow(views), lambda data: data.replace(b"a na\0", b"a na\1")),
            (arrow, lambda data: data.replace(offsets, np.array([0, 99, 11], np.int32).tobytes())),
            (stream, lambda data: data + data),
            (lambda table: parquet(table, compression=None, write_page_checksum=True),
             lambda data: data.replace(b"first", b"fiRst"))]:
        with pytest.raises(reach.InputError, match="damaged"):
            reach.build(packed(write(table), damage), "g.reach")


@needs_pyarrow
@pytest.mark.parametrize("write, name", [(parquet, "edges.parquet"), (arrow, "-it's \"$é\".arrow"),
                                         (stream, "edges.reach")])
def test_the_line_in_the_commands_refusal_builds_the_index(write, name):
    os.rename(write(table_of([("a", "b"), ("b", "c")])), name)
    refusal = subprocess.run([COMMAND, "build", f"./{name}", "-o", "g.reach"], text=True,
                             capture_output=True)
    assert refusal.returncode != 0 and os.listdir() == [name]
    line = refusal.stderr.strip().split("run: ")[1]
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    subprocess.run(line, shell=True, check=True, env=os.environ | {"PATH": path})
    made, = set(os.listdir()) - {name}
    assert reach.open(made).descendants("a") == ["b", "c"]


def test_without_pyarrow_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    monkeypatch.delitem(sys.modules, "reach._arrow_files", raising=False)
    Path("edges").write_bytes(b"PAR1\x15\4\x15")
    with pytest.raises(ImportError, match="edges: .*Parquet.*pip install pyarrow"):
        reach.build("edges", "g.reach")


def test_a_file_that_only_starts_like_one_of_these_is_read_as_before():
    Path("genes").write_text("PAR1\tF2\nF2\tF5\n")
    assert reach.build("genes", "g.reach").reaches("PAR1", "F5")
    with pytest.raises(reach.InputError, match="no file of Parquet"):
        reach.build("genes", "g.reach", format="parquet")
    np.array([2**32 - 1, 120, 16, 0, 3, 4, 5, 6], np.uint32).tofile("edges.u32")
    assert reach.build("edges.u32", "g.reach").reaches(2**32 - 1, 120)


@needs_pyarrow
@pytest.mark.parametrize("hold", [parquet, arrow])
def test_gephis_undirected_rows_go_both_ways(hold):
    rows = [("a", "b", "Undirected", "x"), ("b", "c", "Directed", "x"), ("c", "d", None, "x"),
            ("d", "e", "UNDIRECTED", "y")]
    path = hold(table_of(rows, ["Source", "Target", "Type", "Label"]))
    expected = [("a", "b", "x"), ("b", "a", "x"), ("b", "c", "x"), ("c", "d", "x")]
    check_triples(reach.build(path, "g.reach", relation="Label", strict=True),
                  expected + [("d", "e", "y"), ("e", "d", "y")])
    check_triples(reach.build(path, "g.reach", relation="Label", where={"Label": "x"}), expected)


@needs_pyarrow
@pytest.mark.parametrize("column", ["relation", "predicate", "type"])
def test_a_column_of_relations_is_not_dropped_silently(column):
    rows = [("a", "b", "is_a")] * 50 + [("b", "c", "part_of")]
    path = arrow(table_of(rows, ["source", "target", column]))
    with pytest.warns(UserWarning, match=f"'{column}' tells relations apart.*'is_a' and 'part_of'"):
        reach.build(path, "g.reach")
    with pytest.raises(reach.InputError, match="tells relations apart"):
        reach.build(path, "g.reach", strict=True)
    for options in [{"relation": column}, {"where": {column: "is_a"}}, {"where": {"source": "a"}}]:
        reach.build(path, "g.reach", strict=True, **options)
