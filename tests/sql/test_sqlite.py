"""What is special to SQLite."""

import os
import sqlite3
import subprocess
from collections import Counter

import pytest

import reach


def test_the_shell_loads_a_module_that_exports_only_its_entry(abcd):
    path = reach.sqlite.path()
    assert subprocess.check_output(["sqlite3", ":memory:", f".load {path.removesuffix('.so')}",
                                    "SELECT reaches('g.reach', 'a', 'd')"]) == b"1\n"
    symbols = subprocess.check_output(["nm", "-Dj", "--defined-only", path], text=True)
    assert symbols.split() == ["sqlite3_reachsqlite_init"]


def test_loading_leaves_sql_unable_to_load_more(sqlite):
    sqlite.fails("SELECT load_extension(?)", "not authorized", reach.sqlite.path())


def test_loading_twice_is_harmless(sqlite, abcd):
    for _ in range(2):
        assert sqlite.value("SELECT count(*) FROM reach_ancestors('g.reach', 'b')") == 2
        reach.sqlite.load(sqlite.connection)
    assert sqlite.value("SELECT reach_build('g.reach', 1, 2)") == 1


def test_loading_needs_no_lock_on_the_database(abcd):
    writer = sqlite3.connect("data.db", isolation_level=None)
    writer.executescript("CREATE TABLE t(n); INSERT INTO t VALUES (1); BEGIN EXCLUSIVE")
    connection = sqlite3.connect("data.db", timeout=0)
    reach.sqlite.load(connection)
    writer.close()
    assert connection.execute("SELECT reach_build('g.reach', n, 2) FROM t").fetchall() == [(1,)]
    connection.close()


def test_listings_take_their_arguments_from_a_join(sqlite, abcd):
    sqlite.table("t(via TEXT, source TEXT)", [("x", "a"), ("x", "d"), ("x", None), ("x", "b")])
    listing = "reach_descendants('g.reach', source)"
    for tables in f"t, {listing}", f"{listing}, t":
        rows = sqlite.rows(f"SELECT source, vertex FROM {tables} WHERE via = 'x' ORDER BY 1, 2")
        assert rows == [("a", "b"), ("a", "c"), ("a", "d"), ("b", "c"), ("b", "d")]
    assert sqlite.column("SELECT count(vertex) FROM t LEFT JOIN reach_path('g.reach', source, 'd') "
                         "GROUP BY t.rowid") == [4, 1, 0, 3]
    assert sqlite.column("SELECT vertex FROM reach_ancestors('g.reach', 'd') "
                         "WHERE vertex = 'a' OR vertex = 'c' ORDER BY 1") == ["a", "c"]
    assert sqlite.value("SELECT count(*) FROM reach_descendants('g.reach', 'a') x, "
                        "reach_descendants('g.reach', x.vertex)") == 4


@pytest.mark.parametrize("join", ["CROSS JOIN", "LEFT JOIN"])
def test_relations_from_a_later_table_are_refused(sqlite, join):
    sqlite.table("t(a, b, r)", [(1, 2, "p")])
    sqlite.rows("SELECT reach_build('g.reach', a, b, r) FROM t")
    for call, count in ("descendants('g.reach', 1, r)", 1), ("path('g.reach', 1, 2, r)", 2):
        sqlite.fails(f"SELECT vertex FROM reach_{call} {join} t",
                     "put that table first|tables to its right")
        for tables in f"t {join} reach_{call}", f"reach_{call}, t":
            assert sqlite.value(f"SELECT count(vertex) FROM {tables}") == count


def test_a_constant_listing_is_made_once_in_a_join(sqlite):
    sqlite.rows("CREATE TABLE t(term TEXT)")
    plan = sqlite.rows("EXPLAIN QUERY PLAN "
                       "SELECT * FROM t JOIN reach_ancestors('g.reach', 'd') ON vertex = term")
    assert "reach_ancestors" in plan[0][-1]


def steps_of(sqlite, statement):
    """The rows and the work: hundreds of SQLite's instructions, and reach's checks for a cancel."""
    steps = []
    sqlite.connection.set_progress_handler(lambda: steps.append(1), 100)
    sqlite.connection.set_trace_callback(steps.append)
    return sqlite.rows(statement), len(steps)


@pytest.mark.parametrize("listing", ["reach_ancestors('g.reach', 3000)",
                                     "reach_expand('g.reach', 2999, 'all()', true)",
                                     "reach_select('g.reach', 'to(2999)')"])
def test_a_join_of_two_listings_is_not_quadratic(sqlite, listing):
    reach.build([(v, v + 1) for v in range(4000)], "g.reach")
    for tables in "{} CROSS JOIN {}", "{1} CROSS JOIN {0}", "{} JOIN {}":
        joined = tables.format("reach_descendants('g.reach', 999)", listing)
        rows, steps = steps_of(sqlite, f"SELECT count(*) FROM {joined} USING (vertex)")
        assert rows == [(2000,)] and steps < 1000


def test_exists_walks_only_the_start_of_a_listing(sqlite):
    reach.build([(v, v + 1) for v in range(30_000)], "g.reach")
    for where in "", "WHERE vertex = 30000 - n", "WHERE vertex = '29999'":
        rows, steps = steps_of(sqlite, f"SELECT count(*) FROM {sqlite.numbers(20)} WHERE EXISTS ("
                                       f"SELECT 1 FROM reach_descendants('g.reach', n) {where})")
        assert rows == [(20,)] and steps < 70


@pytest.mark.parametrize("names", [["7", "8", "9"], ["b", "7", "007", "7.0", "B", "c", "7.5"]])
@pytest.mark.parametrize("kind", ["", "TEXT", "INTEGER", "REAL", "TEXT COLLATE NOCASE"])
def test_a_probed_listing_compares_as_a_table_does(sqlite, names, kind):
    reach.build(list(zip(["a" if "b" in names else "0", *names], names)), "g.reach")
    listing = f"reach_descendants('g.reach', '{'a' if 'b' in names else 0}')"
    sqlite.rows(f"CREATE TABLE stored AS SELECT * FROM {listing}")
    sqlite.table(f"t(v {kind})", [(v,) for v in ("7", 7, 7.0, 7.5, "007", "a", "b", 0, None)])
    sqlite.rows("INSERT INTO t VALUES (x'62')")
    for join in "CROSS JOIN", "FULL JOIN":
        rows = f"SELECT t.rowid, vertex FROM t {join} {{}} ON v = vertex".format
        assert Counter(sqlite.rows(rows(listing))) == Counter(sqlite.rows(rows("stored")))
    in_order = "SELECT vertex FROM {} WHERE vertex IN ('9', '8', 'B', 'b', '7')".format
    assert sqlite.rows(in_order(listing)) == sqlite.rows(in_order("stored"))


def test_a_wrong_group_or_direction_is_refused(sqlite, abcd):
    for group in "a", '["a"', '[["a"]]', "[1.5]", "[" * 100_000:
        sqlite.fails("SELECT * FROM reach_common_of('g.reach', ?)", "no JSON array", group)
    assert sqlite.rows("SELECT * FROM reach_common_of('g.reach', '[]')") == []
    sqlite.fails("SELECT reach_count('g.reach', 'a', 'is_a')", "true or false for reverse")


def test_blobs_and_whole_reals_name_vertices(sqlite):
    assert sqlite.value("SELECT reach_build('g.reach', 7.0, x'ff0041')") == 1
    assert sqlite.rows("SELECT reaches('g.reach', 7, x'ff0041'), reach_has('g.reach', 7.0), "
                       "reach_has('g.reach', 7.5), reach_has('g.reach', x''), hex(vertex) "
                       "FROM reach_descendants('g.reach', 7)") == [(1, 1, 0, 0, "FF0041")]


def test_all_parts_of_a_statement_keep_to_one_file(sqlite):
    reach.build([("a", "b")], "g.reach")
    sqlite.connection.create_function(
        "rebuild", 0, lambda: len(reach.build([("b", "a")], "g.reach")))
    listing = "SELECT count(*) FROM reach_descendants('g.reach', 'a')"
    for first, second in ((listing, "SELECT reaches('g.reach', 'a', 'b')"),
                          ("SELECT reaches('g.' || name, 'a', 'b') FROM t", listing)):
        sqlite.rows("CREATE TABLE IF NOT EXISTS t AS SELECT 'reach' AS name")
        statement = f"{first} UNION ALL SELECT rebuild() UNION ALL {second}"
        reach.build([("a", "b")], "g.reach")
        assert sqlite.column(statement) == [1, 2, 1]
        assert sqlite.column(statement) == [0, 2, 0]


def test_two_open_statements_keep_their_own_files(sqlite):
    sqlite.table("t(v TEXT)", [("a",)] * 6)
    statement = "SELECT (SELECT vertex FROM reach_descendants('g.reach', v)) FROM t"
    reach.build([("a", "old")], "g.reach")
    old = sqlite.stream(statement)
    reach.build([("a", "new")], "g.reach")
    new = sqlite.stream(statement)
    assert list(zip(old, new)) == [(("old",), ("new",))] * 6


@pytest.mark.parametrize("cached", [0, 10])
@pytest.mark.parametrize("ask", ["reach_has('g.reach', 'new')",
                                 "(SELECT vertex = 'new' FROM reach_descendants('g.reach', v))"])
def test_a_new_statement_never_takes_the_file_of_an_open_one(cached, ask):
    connection = sqlite3.connect(":memory:", cached_statements=cached)
    reach.sqlite.load(connection)
    connection.execute("CREATE TABLE t AS SELECT 'a' AS v FROM (VALUES (1), (2), (3), (4))")
    reach.build([("a", "old")], "g.reach")
    first = connection.execute(f"SELECT {ask} FROM t")
    second = connection.execute(f"SELECT {ask} AS other FROM t")
    assert first.fetchall() == [(0,)] * 4
    first.close()
    reach.build([("a", "new")], "g.reach")
    assert connection.execute(f"SELECT {ask} FROM t").fetchall() == [(1,)] * 4
    assert second.fetchall() == [(0,)] * 4
    connection.close()


def test_a_view_or_a_trigger_cannot_write_a_file(sqlite, abcd):
    build = "SELECT reach_build('planted', 'a', 'b') AS edges"
    with sqlite3.connect("stranger.db") as stranger:
        stranger.executescript(f"""
            CREATE VIEW direct AS {build};
            CREATE VIEW nested AS WITH c AS ({build}) SELECT (SELECT edges FROM c);
            CREATE VIEW asking AS SELECT reaches('g.reach', vertex, 'd')
                                  FROM reach_descendants('g.reach', 'c');
            CREATE TABLE t(x);
            CREATE TRIGGER on_insert AFTER INSERT ON t BEGIN {build}; END;""")
    stranger.close()
    connection = sqlite3.connect("stranger.db")
    reach.sqlite.load(connection)
    for statement in "SELECT * FROM direct", "SELECT * FROM nested", "INSERT INTO t VALUES (1)":
        with pytest.raises(sqlite3.Error, match="unsafe use of reach_build"):
            connection.execute(statement)
    assert not os.path.exists("planted")
    assert connection.execute("SELECT * FROM asking").fetchall() == [(1,), (1,)]
    connection.close()


def test_no_index_of_the_database_can_depend_on_the_file(sqlite):
    sqlite.rows("CREATE TABLE t(v)")
    sqlite.fails("CREATE INDEX i ON t(reach_has('g.reach', v))", "non-deterministic")


@pytest.mark.parametrize("row", [10, 999])
def test_an_interrupt_ends_a_build_and_publishes_nothing(sqlite, row):
    sqlite.connection.create_function(
        "interrupt_at", 1, lambda n: sqlite.connection.interrupt() if n == row else n)
    sqlite.fails(f"SELECT reach_build('g.reach', n, interrupt_at(n)) FROM {sqlite.numbers(1000)}",
                 "interrupted")
    assert os.listdir() == []


def test_a_progress_handler_that_aborts_publishes_nothing(sqlite):
    sqlite.connection.set_progress_handler(lambda: True, 5000)
    sqlite.fails(f"SELECT reach_build('g.reach', n, 0) FROM {sqlite.numbers(5000)}", "interrupted")
    assert os.listdir() == []


@pytest.mark.parametrize("call", ["reach_build('new.reach', 0, 1)",
                                  "count(*) FROM reach_ancestors('g.reach', 0)"])
def test_an_interrupt_is_heeded_within_one_long_call(sqlite, call):
    """The trace shows when the call looks for one, and so when it is under way."""
    reach.build([(v + 1, v) for v in range(200_000)], "g.reach")
    looks = []

    def interrupt_at_third_look(statement):
        looks.append(statement)
        if "reach" not in statement and len(looks) > 2:
            sqlite.connection.interrupt()

    sqlite.connection.set_trace_callback(interrupt_at_third_look)
    sqlite.fails(f"SELECT {call}", "interrupted")
    assert os.listdir() == ["g.reach"]
