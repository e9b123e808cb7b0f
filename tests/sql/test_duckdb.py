"""What is special to DuckDB."""

import os
import threading
from pathlib import Path

import pytest

import reach

duckdb = pytest.importorskip("duckdb", reason="DuckDB's tests run in .ci/conda")


def test_loading_says_what_the_connection_lacks():
    with pytest.raises(reach.UnsupportedError, match="allow_unsigned_extensions"):
        reach.duckdb.load(duckdb.connect())


def test_loading_twice_is_harmless_and_changes_no_other_cast(duck):
    reach.duckdb.load(duck.connection)
    assert duck.value("SELECT CAST(text AS UBIGINT) FROM (VALUES ('12')) AS t(text)") == 12


@pytest.mark.parametrize("kind", ["TINYINT", "UTINYINT", "UINTEGER", "UBIGINT", "ENUM('1', '2')"])
def test_other_types_name_vertices(duck, kind):
    duck.table(f"edges(a {kind}, b {kind})", [("1", "2")])
    assert duck.value("SELECT reach_build('g.reach', a, b) FROM edges") == 1
    assert duck.rows("SELECT reaches('g.reach', a, b), reaches('g.reach', b, 1), "
                     "reach_has('g.reach', a) FROM edges") == [(True, False, True)]


def test_a_listing_has_the_type_of_its_vertex_or_fails(duck):
    large = 2**64 - 1
    reach.build([("1", "2"), ("3", "007"), ("4", str(large)), ("5", "\udcff")], "g.reach")
    listing = "FROM reach_descendants('g.reach', {})".format
    assert [duck.value(listing(v)) for v in (1, "'1'", "4::UBIGINT")] == [2, "2", large]
    duck.fails(listing(3), "'007', which is no integer")
    duck.fails(listing(4), "no integer")
    duck.fails(listing("'5'"), "UTF-8")
    assert duck.rows("SELECT reach_has('g.reach', -1), reach_has('g.reach', ?::UBIGINT)",
                     large) == [(False, True)]


def test_threads_build_one_index_from_more_rows_than_they_keep_in_memory(duck):
    count = 300_000
    duck.rows(f"CREATE TABLE edges AS SELECT 'vertex/' || (n + 1) AS a, 'vertex/' || n // 2 AS b "
              f"FROM {duck.numbers(count)}")
    assert duck.value("SELECT reach_build('g.reach', a, b) FROM edges") == count
    assert os.listdir() == ["g.reach"] and len(reach.open("g.reach")) == count + 1
    for ends, expected in ("a, b", count), ("b, a", 0), ("a, 'vertex/0'", count):
        assert duck.value(f"SELECT count_if(reaches('g.reach', {ends})) FROM edges") == expected


@pytest.mark.parametrize("call", ["n + 1 ORDER BY n DESC)", "n + 1) OVER ()"])
def test_an_ordered_build_and_a_window_take_all_rows(duck, call):
    assert duck.value(f"SELECT DISTINCT reach_build('a-long-name.reach', n, {call} "
                      f"FROM {duck.numbers(5000)}") == 5000
    assert reach.open("a-long-name.reach").reaches(0, 5000)


@pytest.mark.parametrize("index", ["'x' || n % 2", "CASE WHEN n > 5 THEN 'x' END"])
@pytest.mark.parametrize("end", [" ORDER BY n) FROM t", ") OVER () FROM t", ") FROM t GROUP BY n"])
def test_rows_that_come_together_must_name_one_index(duck, index, end):
    duck.rows(f"CREATE TABLE t AS FROM {duck.numbers(100)}")
    duck.fails(f"SELECT reach_build({index}, n, n + 1{end}", "given both")
    assert os.listdir() == []


@pytest.mark.parametrize("frame", ["ORDER BY n", "ORDER BY n ROWS 1 PRECEDING"])
def test_a_moving_window_is_refused(duck, frame):
    duck.fails(f"SELECT reach_build('x', n, n + 1) OVER ({frame}) FROM {duck.numbers(5)}", "frames")
    assert os.listdir() == []


def test_ordered_groups_get_their_own_rows(duck):
    assert duck.column("SELECT reach_build('x' || n % 3, n, n + 3 ORDER BY n) "
                       f"FROM {duck.numbers(9000)} GROUP BY n % 3") == [3000] * 3
    for group in range(3):
        index = reach.open(f"x{group}")
        assert len(index) == 3001 and index.reaches(group, 9000 + group)


@pytest.mark.parametrize("call", [
    "('note', a, n) FROM t", "('note', a, n ORDER BY n) FROM t", "(DISTINCT 'note', a, n) FROM t",
    "('g', a, n, NULL, 'via=p') FROM t", "('g', a, n) FROM t GROUP BY n % 2",
    "(CASE n WHEN 19999 THEN 'h' ELSE 'g' END, a, n ORDER BY n) FROM t",
    "('g', n, 0, a), reach_build('note', a, n) FROM t"])
def test_a_build_that_fails_in_its_last_step_closes_its_files(duck, call):
    Path("note").write_text("x")
    duck.rows("PRAGMA threads = 1")
    duck.rows(f"CREATE TABLE t AS SELECT n, repeat('x', 500) AS a FROM {duck.numbers(20000)}")
    duck.fails(f"SELECT reach_build{call}", "Invalid Input")
    open_files = [os.readlink(link) for link in Path("/proc/self/fd").iterdir() if link.exists()]
    assert [file for file in open_files if file.startswith(os.getcwd())] == []


def test_few_replaced_files_stay_mapped(duck):
    for n in range(1, 25):
        duck.rows("SELECT reach_build('g.reach', 0, ?)", n)
        for name in "g.reach", "./g.reach":
            assert duck.value("SELECT reach_has(?, ?)", name, n)
    lines = Path("/proc/self/maps").read_text().splitlines()
    assert len({line.split()[4] for line in lines if os.getcwd() in line}) == 16 + 1


def test_a_prepared_statement_keeps_its_file_unless_that_is_a_parameter(duck):
    reach.build([("a", "b")], "g.reach")
    duck.table("t(v TEXT)", [("a",)])
    duck.rows("PREPARE constant AS SELECT reaches('g.reach', v, 'b') FROM t")
    duck.rows("PREPARE parameter AS SELECT reaches(?, v, 'b') FROM t")
    duck.rows("PREPARE listing AS SELECT count(*) FROM reach_descendants(?, 'a')")
    uses = ["EXECUTE constant", "EXECUTE parameter('g.reach')", "EXECUTE listing('g.reach')"]
    assert list(map(duck.value, uses)) == [True, True, 1]
    reach.build([("b", "a")], "g.reach")
    assert list(map(duck.value, uses)) == [True, False, 0]
    duck.fails("SELECT reaches(7, 'a', 'b')", "not named by text")


def test_a_cancelled_build_publishes_nothing(duck):
    started = threading.Event()

    def cancel():
        started.wait()
        duck.connection.interrupt()

    def note_start(n: int) -> int:
        started.set()
        return n

    duck.connection.create_function("note_start", note_start)
    canceller = threading.Thread(target=cancel)
    canceller.start()
    duck.fails(f"SELECT reach_build('g.reach', n, note_start(n)) FROM {duck.numbers(10**7)}",
               "(?i)interrupt")
    canceller.join()
    assert os.listdir() == []
