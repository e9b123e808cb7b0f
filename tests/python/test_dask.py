"""A cluster of three processes on loopback. Dask starts a new worker for one that dies."""

import gzip
import os
import signal
import struct
import subprocess
import sys
import warnings
import zlib
from pathlib import Path

import dask
import dask.dataframe as dd
import networkx as nx
import numpy as np
import pandas as pd
import psutil
import pytest
from distributed import Client, Future, Nanny, Scheduler, SpecCluster, wait

import reach
from examples import run_examples
from graphs import all_pairs, check, check_triples, only, related_graph, seeded_graph

GRAPH = seeded_graph(3, name="v{}".format)
PAIRS = pd.DataFrame(dict(zip(["source", "target", "truth"], all_pairs(GRAPH))))
NAMINGS = {
    "dense": int,
    "sparse": lambda vertex: vertex * 3**30,
    "texts": "v{}".format,
    "one text": lambda vertex: "\udcff" if vertex == 5 else vertex,  # Most partitions lack it.
    "one negative": lambda vertex: vertex - 1,
}


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


@pytest.fixture(scope="module")
def cluster(scratch):
    # Even without a dashboard each process serves health pages, by default on every interface.
    loopback = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    scheduler = {"cls": Scheduler, "options": loopback | {"port": 0}}
    worker = {"cls": Nanny, "options": loopback | {"nthreads": 1, "local_directory": str(scratch)}}
    patience = {"distributed.deploy.lost-worker-timeout": "10m"}  # For a restart on a busy machine.
    with dask.config.set(patience), SpecCluster(dict.fromkeys("abc", worker), scheduler) as cluster:
        yield cluster


@pytest.fixture
def client(cluster):
    with Client(cluster) as client:
        client.wait_for_workers(3, timeout=120)
        yield client


def partitioned(frame, parts=8):
    return dd.from_pandas(frame, npartitions=parts)


def repeating_edges(name):
    """With loops, and with repeats both in a partition and across them."""
    pairs = np.random.default_rng(1).integers(40, size=(150, 2)).tolist()
    pairs += [[0, 0], [5, 7], [5, 7], [7, 5], *pairs[:30]]
    return pd.DataFrame([(name(a), name(b)) for a, b in pairs], columns=["source", "target"])


def check_same_file(index, edges, **options):
    reach.build(set(edges.itertuples(index=False, name=None)), "local.reach", **options)
    assert Path(index.file).read_bytes() == Path("local.reach").read_bytes()


def die_once(partition, marker):
    """Kills the first worker to get here, as a machine's failure would."""
    try:
        os.close(os.open(marker, os.O_CREAT | os.O_EXCL))
    except FileExistsError:
        return partition
    os.kill(os.getpid(), signal.SIGKILL)


def receive_or_die(transfer, block, dask_worker):
    reach.dask._receive(transfer, block, dask_worker)
    die_once(None, Path(dask_worker.local_directory).with_name("died receiving"))


def copies(scratch):
    return list(scratch.rglob("*.reach"))


def test_the_cluster_listens_on_loopback_alone(client):
    connections = getattr(psutil.Process, "net_connections", None) or psutil.Process.connections
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    assert {socket.laddr.ip for process in processes for socket in connections(process)
            if socket.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_without_a_cluster_the_local_scheduler_serves():
    edges = partitioned(nx.to_pandas_edgelist(GRAPH))
    index = reach.dask.build(edges, "g.reach", vertices=GRAPH)
    assert reach.dask.reaches(index, partitioned(PAIRS)).compute().equals(PAIRS.truth)


@pytest.fixture
def objects_stay():
    """By default, Dask turns a column of objects into Arrow's strings before reach sees it."""
    with dask.config.set({"dataframe.convert-string": False}):
        yield


@pytest.mark.usefixtures("objects_stay")
@pytest.mark.parametrize("names", [["a\0b", "a\0c"], ["\udcfe", "\udcff"]], ids=ascii)
def test_names_that_pandas_confuses_keep_their_edges(names):
    edges = pd.DataFrame({"source": "x", "target": names * 2}, dtype=object)
    index = reach.dask.build(dd.from_delayed([dask.delayed(edges, name="edges")], edges), "g.reach")
    assert sorted(index.descendants("x")) == names and index.info.edges == 2


def test_workers_answer_from_a_shared_file_while_one_dies(client, scratch, tmp_path):
    index = reach.build(GRAPH, "g.reach")
    pairs = partitioned(PAIRS).map_partitions(die_once, str(tmp_path / "died"), meta=PAIRS)
    answers = reach.dask.reaches(index, pairs, "source", "target")
    assert answers.npartitions == 8 and answers.dtype == bool
    assert answers.compute().equals(PAIRS.truth)
    assert (tmp_path / "died").exists() and not copies(scratch)


def test_a_host_gets_one_copy_once_which_outlives_a_worker(client, scratch, tmp_path, monkeypatch):
    monkeypatch.setattr(reach.dask, "_BLOCK_BYTES", 3000)
    index = reach.build(GRAPH, "g.reach")
    pairs = partitioned(PAIRS).map_partitions(die_once, str(tmp_path / "died"), meta=PAIRS)
    reach.dask.reaches("g.reach", pairs, copy=True)
    (copy,) = copies(scratch)
    assert copy.read_bytes() == Path("g.reach").read_bytes()

    sent = copy.stat().st_ino
    os.remove("g.reach")
    assert reach.dask.reaches(index, pairs, copy=True).compute().equals(PAIRS.truth)
    assert (tmp_path / "died").exists() and copy.stat().st_ino == sent
    reach.dask.remove_copies(index)
    assert not copies(scratch)


def test_another_worker_takes_over_from_one_that_dies_receiving(client, scratch, monkeypatch):
    monkeypatch.setattr(reach.dask, "_receive", receive_or_die)
    index = reach.build(GRAPH, "g.reach")
    assert reach.dask.reaches(index, partitioned(PAIRS), copy=True).compute().equals(PAIRS.truth)
    assert len(copies(scratch)) == 1 and list(scratch.rglob("died receiving"))
    reach.dask.remove_copies(index)


def test_a_copy_is_sent_unasked_where_the_path_leads_elsewhere(client, scratch):
    reach.build(GRAPH, "g.reach")
    index = reach.open("/proc/self/cwd/g.reach")  # Each process has its own.
    with pytest.raises(FileNotFoundError):
        reach.dask.reaches(index, partitioned(PAIRS), copy=False).compute()
    assert reach.dask.reaches(index, partitioned(PAIRS)).compute().equals(PAIRS.truth)
    assert len(copies(scratch)) == 1
    reach.dask.remove_copies(index)


def test_the_copy_of_a_layer_has_its_base(client, scratch):
    edges = list(GRAPH.edges)
    reach.build(edges[5:], "g.reach", vertices=GRAPH)
    layer = reach.update("g.reach", "live.reach", add=edges[:5])
    answers = reach.dask.reaches(layer, partitioned(PAIRS), copy=True)
    os.remove("g.reach")
    assert answers.compute().equals(PAIRS.truth) and len(copies(scratch)) == 2
    reach.dask.remove_copies(layer)
    assert not copies(scratch)


def test_a_damaged_index_is_not_spread(client, scratch):
    reach.build(GRAPH, "g.reach")
    with open("g.reach", "r+b") as file:
        file.seek(4096)
        file.write(b"\xff" * 8)
    with pytest.raises(reach.DamagedError):
        reach.dask.reaches("g.reach", partitioned(PAIRS), copy=True)
    assert not copies(scratch)


def test_errors_come_back_from_the_workers(client, index):
    pairs = partitioned(pd.DataFrame({"u": ["a", "x"], "v": ["d", "a"]}), 2)
    with pytest.raises(ValueError, match="no one column 'source'"):
        reach.dask.reaches(index, pairs)
    with pytest.raises(KeyError, match="x"):
        reach.dask.reaches(index, pairs, "u", "v").compute()
    lenient = reach.dask.reaches(index, pairs, "u", "v", strict=False)
    assert lenient.compute().tolist() == [True, False]
    reach.build([("d", "a")], "g.reach")
    with pytest.raises(reach.ReplacedError):
        reach.dask.reaches(index, pairs, "u", "v", copy=False).compute()


def test_the_cluster_reads_filters_and_deduplicates_while_a_worker_dies(client, tmp_path):
    edges = nx.to_pandas_edgelist(GRAPH).assign(kind="calls")
    for part in range(4):
        noise = PAIRS[part::4][["source", "target"]].assign(kind="mentions")
        pd.concat([edges, noise]).to_csv(f"edges-{part}.csv", index=False)
    table = dd.read_csv(tmp_path / "edges-*.csv")
    table = table.map_partitions(die_once, str(tmp_path / "died"), meta=edges)
    index = reach.dask.build(table[table.kind == "calls"], "g.reach", vertices=GRAPH, memory="64M")
    check(index, GRAPH)
    assert index.info.edges == GRAPH.size() and (tmp_path / "died").exists()


@pytest.mark.usefixtures("objects_stay")
@pytest.mark.parametrize("dtype, names", [
    ("Int64", [-1, 2**53, 2**53 + 1]), ("category", ["a", "b", 7]), (object, ["a\0b", "a\0c", 7]),
    (object, ["a\0b", "a\0c", "a"]), ("string", ["a\0b", "a\0c", "a"]),
])
def test_every_type_of_column_keeps_every_name(client, dtype, names):
    edges = pd.DataFrame({0: names[:-1] * 4, 1: names[1:] * 4}, dtype=dtype)
    index = reach.dask.build(partitioned(edges, 4), "g.reach")
    assert index.info.edges == 2 and index.path(names[0], names[2]) == list(map(str, names))


def test_columns_may_have_integer_labels(client):
    edges = partitioned(pd.DataFrame({1: [2, 3, 3], 7: 0.5, 0: [1, 2, 2]}), 2)
    index = reach.dask.build(edges, "g.reach", columns=(0, 1))
    assert index.path(1, 3) == [1, 2, 3] and index.info.edges == 2
    for source, target, answer in [(0, 1, True), (1, 0, False), (1, 1, True)]:
        assert reach.dask.reaches(index, edges, source, target).compute().tolist() == [answer] * 3


def test_parts_come_one_at_a_time_and_a_lost_one_is_made_again(client, monkeypatch):
    sizes = []

    def fetch_and_kill(parts, fetched=reach.dask._fetched):
        for part in fetched(parts):
            if not sizes:
                wait([Future(key, client) for key in list(client.futures)])
                holder = max(client.has_what().items(), key=lambda held: len(held[1]))[0]
                os.kill(client.run(os.getpid)[holder], signal.SIGKILL)
            sizes.append(len(part))
            yield part

    monkeypatch.setattr(reach.dask, "_fetched", fetch_and_kill)
    edges = pd.DataFrame({"a": range(8000), "b": range(1, 8001)})
    check_same_file(reach.dask.build(partitioned(edges), "g.reach"), edges)
    assert len(sizes) == 8 and sum(sizes) < len(edges)  # Under a byte an edge.


def test_progress_counts_the_parts():
    reports = []
    edges = partitioned(repeating_edges(NAMINGS["texts"]))
    reach.dask.build(edges, "g.reach", on_progress=reports.append)
    assert reports[0] == reach.Progress("fetching the parts", 0, 0, 8, "parts")
    assert all(report.stage for report in reports)


@pytest.mark.usefixtures("objects_stay")
@pytest.mark.parametrize("name", NAMINGS.values(), ids=NAMINGS)
def test_the_file_is_that_of_a_local_build_whatever_the_partitioning(client, name):
    edges = repeating_edges(name)
    for parts in (1, 3, 25):
        check_same_file(reach.dask.build(partitioned(edges, parts), "g.reach"), edges)


def test_a_shuffle_may_come_first(client):
    edges = repeating_edges(NAMINGS["texts"])
    check_same_file(reach.dask.build(partitioned(edges).shuffle("source"), "g.reach"), edges)


@pytest.mark.parametrize("options", [
    {"reverse": True}, {"undirected": True}, {"reverse": True, "undirected": True},
    {"vertices": [1, 10**9]}, {"vertices": ["alone"]}, {"lean": True, "memory": "64M"},
], ids=str)
def test_options_mean_what_they_do_in_a_local_build(options):
    edges = repeating_edges(NAMINGS["dense"])
    check_same_file(reach.dask.build(partitioned(edges), "g.reach", **options), edges, **options)


def test_a_frame_may_be_empty_unless_strict():
    edges = partitioned(repeating_edges(NAMINGS["dense"]))
    edges = edges[edges.source < 0]
    assert len(reach.dask.build(edges, "g.reach", undirected=True)) == 0
    with pytest.raises(reach.InputError, match="no edges"):
        reach.dask.build(edges, "g.reach", strict=True)
    with pytest.raises(ValueError, match="where filters files"):
        reach.dask.build(edges, "g.reach", where={"source": 1})


@pytest.mark.usefixtures("objects_stay")
@pytest.mark.parametrize("name, error", [(None, TypeError), (0.5, TypeError), ("", ValueError)])
def test_a_worker_refuses_what_is_no_name(client, name, error):
    edges = pd.DataFrame({"source": ["a", "b"], "target": ["b", name]}, dtype=object)
    with pytest.raises(error, match="a vertex"):
        reach.dask.build(partitioned(edges, 2), "g.reach")
    assert os.listdir() == []


@pytest.mark.parametrize("place, error", [(16, reach.UnsupportedError), (-9, reach.DamagedError)])
def test_a_changed_part_is_refused(monkeypatch, place, error):
    def changed(*arguments, make_part=reach._native.make_part):
        part = bytearray(make_part(*arguments))
        part[place] ^= 2
        return bytes(part)

    monkeypatch.setattr(reach._native, "make_part", changed)
    with pytest.raises(error, match="a worker's part"):
        reach.dask.build(partitioned(repeating_edges(NAMINGS["dense"])), "g.reach")
    assert os.listdir() == []


def test_a_failure_on_the_cluster_leaves_no_index(client):
    broken = dd.from_delayed([dask.delayed(pd.read_csv)("/absent.csv")], meta=PAIRS)
    with pytest.raises(FileNotFoundError):
        reach.dask.build(broken, "g.reach")
    assert os.listdir() == []


def test_the_examples_of_the_manual_run(client):
    run_examples(lambda section: section == "Dask")


@pytest.mark.parametrize("name", [int, "v{}".format], ids=["integers", "text"])
def test_relations_go_through_the_parts_and_a_choice_of_them_to_the_workers(client, name):
    graph = related_graph(2, name=name)
    triples = list(graph.edges(data="kind"))
    edges = partitioned(pd.DataFrame(triples, columns=["a", "b", "kind"]))
    both = reach.dask.build(edges, "both.reach", relation="kind", undirected=True)
    check_triples(both, triples + [(b, a, kind) for a, b, kind in triples])
    index = reach.dask.build(edges, "g.reach", relation="kind", via=["is_a"], reverse=True)
    check_triples(index, [(b, a, kind) for a, b, kind in triples])
    for kinds in (["is_a"], ["is_a", "part_of"]):
        sources, targets, truth = all_pairs(only(graph, *kinds).reverse())
        pairs = partitioned(pd.DataFrame({"source": sources, "target": targets}))
        view = index.via(kinds)
        assert reach.dask.reaches(view, pairs).compute().tolist() == truth
        assert client.submit(reach.Index.reaches, view, sources, targets).result().tolist() == truth


def bgzf(text, size=150):
    """Members of `size` bytes, and the empty member that ends the file."""
    members = []
    for block in [*(text[at:at + size] for at in range(0, len(text), size)), b""]:
        data = zlib.compress(block)[2:-4]
        members += [b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\6\0BC\2\0", struct.pack("<H", len(data) + 25),
                    data, struct.pack("<II", zlib.crc32(block), len(block))]
    return b"".join(members)


def rows(row="v{}\tv{}\n", count=150):
    pairs = np.random.default_rng(4).integers(30, size=(count, 2)).tolist()
    return "".join(row.format(*pair) for pair in pairs)


def outcome(build, edges, **options):
    """The index and the warnings, or the error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", reach.InputWarning)
        try:
            build(edges, "g.reach", **options)
        except (OSError, ValueError) as error:
            return repr(error)
    return Path("g.reach").read_bytes(), [
        str(each.message) for each in caught if each.category is reach.InputWarning]


@pytest.fixture
def workers_read(client, monkeypatch):
    """Makes ranges short. Lists, for each file, how many reports of workers the caller has used."""
    counts = []

    def add_file(reader, path, reports=None, add=reach._edges.EdgeReader.add_file):
        counts.extend([] if reports is None else [len(reports)])
        add(reader, path, reports or ())

    monkeypatch.setattr(reach._edges.EdgeReader, "add_file", add_file)
    monkeypatch.setattr(reach.dask._cluster, "_FIRST_RANGE_BYTES", 20)
    monkeypatch.setattr(reach.dask._cluster, "_LEAST_RANGE_BYTES", 400)
    return counts


LISTS = {
    "integers": (rows("{} {}\n"), {"undirected": True}, None),
    "one text among integers": (rows("{} {}\n") + "x 1\n1 y", {"reverse": True}, None),
    "a long header and CRLF": ("# " + "x" * 500 + "\nfrom,to\r\n" + rows("v{},v{}\r\n"), {}, None),
    "Windows-1252": (rows() + "caf\udce9\tv1\n", {}, None),
    "line feeds in quotes": ("from,to,note\n" + rows('v{},v{},"a,b,c\nx,y,z\nd"\n', 60)
                             + rows("v{},v{},e\n", 400), {}, None),
    "relations": ("from,to,kind\n" + rows("v{},v{},is_a\n") + rows("v{1},w{0},part_of\n"),
                  {"relation": "kind", "via": ["is_a"]}, None),
    "a filter": (rows("v{},v{},a\n") + rows("w{},w{},b\n"), {"where": {3: "b"}}, None),
    "comments that change": (rows() + "# c\n" + rows() + "% x\tv1\n", {}, None),
    "NULL as an item": ("id,parent_id\nr,NULL\n" + rows("v{},v{}\n") + "NULL,v1\n", {},
                        "is an item"),
    "a late odd name": (rows() + "v1\tNA\n" + rows() + "NULL\tv1\n", {}, "in line 151 may mark"),
    "a late relation": ("from,to,relation\n" + rows("v{},v{},a\n") + rows("v{},v{},b\n"), {},
                        "tells relations apart"),
    "a list in a cell": (rows() + "v1\tv2;v3\n", {}, "its parts are vertices"),
    "a header of other words": ("foo\tbar\n" + rows(), {}, "occurs again"),
    "skipped lines": (rows() + "x\n" + rows() + '"y\n' + rows(), {"skip_bad_lines": True},
                      "skipped 2 bad lines, the first at line 151"),
    "a bad row": (rows() + "x\n" + rows() + "y\n", {}, "edges:151: 1 field here"),
    "strict": (rows() + "v1\tNA\n", {"strict": True}, "refused under"),
    "too few rows": ("# Nodes: 30 Edges: 151\n" + rows("{} {}\n"), {}, "the file has 150"),
}


@pytest.mark.parametrize("pack", [bytes, bgzf])
@pytest.mark.parametrize("text, options, words", LISTS.values(), ids=LISTS)
def test_ranges_of_a_list_give_what_one_reader_gives(workers_read, pack, text, options, words):
    Path("edges").write_bytes(pack(os.fsencode(text)))
    local = outcome(reach.build, "edges", **options)
    assert words in str(local) if words else local[1] == [], local[1]
    assert outcome(reach.dask.build, "edges", **options) == local
    assert workers_read[0] > 1


def test_a_range_may_start_at_any_byte(workers_read, monkeypatch):
    monkeypatch.setattr(reach.dask._cluster, "_FIRST_RANGE_BYTES", 1)
    monkeypatch.setattr(reach.dask._cluster, "_MOST_RANGE_BYTES", 1)
    Path("edges").write_bytes('\ufefffrom,to\r\na,é\r\n\nb,"c\nd"\re,a'.encode())
    assert outcome(reach.dask.build, "edges") == outcome(reach.build, "edges")
    assert workers_read[0] > 10


def test_a_glob_may_have_any_files_and_the_caller_reads_those_that_refer_to_others(workers_read):
    reach.build([("v1", "old")], "e0.reach")
    Path("e1.gz").write_bytes(gzip.compress(rows().encode()))
    Path("e2.txt").write_bytes(rows("w{} v{}\n").encode("utf-16"))
    Path("e3.nt").write_text("<a:x> <a:p> <a:y> .\n")
    for name in ("e4.nt", "e5.nt"):
        Path(name).write_text("_:b <a:p> <a:y> .\n")
    Path("e6.dot").write_text("digraph { v1 -> dot }")
    Path("[7]").write_text("v1 v7\n")
    local = outcome(reach.build, [*sorted(map(str, Path().glob("e*"))), "[7]"], vertices=["z"])
    assert outcome(reach.dask.build, ["e*", Path("[7]")], vertices=["z"]) == local
    assert workers_read == [0, 1, 1, 1, 0, 0, 0, 1] and "_:b#6" in reach.open("g.reach")
    with pytest.raises(FileNotFoundError, match=r"f\*"):
        reach.dask.build("f*", "g.reach")


@pytest.mark.parametrize("data, words", [
    (rows(count=300).encode() + b"a\0b\tc\n", "is zero"),
    (bgzf(rows().encode())[:-40], "truncated"),
], ids=["zero", "truncated"])
def test_damage_in_a_file_gets_the_local_error(workers_read, data, words):
    Path("edges").write_bytes(data)
    assert words in (local := outcome(reach.build, "edges"))
    assert outcome(reach.dask.build, "edges") == local and os.listdir() == ["edges"]


@pytest.mark.parametrize("last, options, tasks", [
    (("a", "b", "x"), {"undirected": True}, 4), (("a", "b", "y"), {"relation": "relation"}, 4),
    (("a", "b", "y"), {}, 0), (("a", None, "x"), {}, 0),
    (("a", None, "x"), {"skip_bad_lines": True}, 0),
])
def test_parquet_goes_by_row_groups(workers_read, monkeypatch, last, options, tasks):
    pytest.importorskip("pyarrow")
    monkeypatch.setattr(reach.dask._cluster, "_MOST_RANGE_BYTES", 1)
    table = [*(line.split() for line in rows("v{} v{} x\n").splitlines()), last]
    pd.DataFrame(table, columns=["from", "to", "relation"]).to_parquet("edges", row_group_size=50)
    assert outcome(reach.dask.build, "edges", **options) == outcome(reach.build, "edges", **options)
    assert workers_read == [tasks]


def test_the_ranges_of_a_killed_worker_are_read_again(client, workers_read, monkeypatch):
    def collect_and_kill(file, reader, collect=reach.dask._cluster._File.collect):
        collect(file, reader)
        (holder,) = client.who_has(file.tasks[1][1]).popitem()[1]
        os.kill(client.run(os.getpid)[holder], signal.SIGKILL)

    monkeypatch.setattr(reach.dask._cluster._File, "collect", collect_and_kill)
    Path("edges").write_text(rows(count=600))
    assert outcome(reach.dask.build, "edges") == outcome(reach.build, "edges")


def test_a_build_from_files_needs_no_pandas_and_no_cluster():
    Path("edges").write_text("a b\n")
    program = ("import sys; sys.modules['pandas'] = None; import reach.dask; "
               "assert reach.dask.build('edge?', 'g.reach').reaches('a', 'b')")
    subprocess.run([sys.executable, "-c", program], check=True)
