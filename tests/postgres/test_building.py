"""Who may build and where, and what a build leaves behind."""
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg2
import pytest
from psycopg2 import errors

ASK = "SELECT reaches('g', 'a', 'b')"


def test_building_is_a_privilege_and_asking_is_not(sql, connect):
    reader = connect(user="reader")
    build = "SELECT reach_build('g', 'a', 'b')"
    with pytest.raises(errors.InsufficientPrivilege):
        reader(build)
    sql("GRANT EXECUTE ON FUNCTION reach_build TO reader")
    reader(build)
    sql("REVOKE EXECUTE ON FUNCTION reach_build FROM reader")
    assert reader.value(ASK)


def test_only_a_superuser_may_choose_where_to_spill_or_exceed_the_memory(sql, connect, server):
    sql("CREATE ROLE maker LOGIN; GRANT EXECUTE ON FUNCTION reach_build TO maker")
    maker = connect(user="maker")
    build = "SELECT reach_build('g', 'a', 'b', NULL, %s)"
    for options in "memory=65M", f"tmp_dir={server.folder}":
        with pytest.raises(errors.InsufficientPrivilege, match="only a superuser"):
            maker(build, options)
        assert sql.value(build, options) == 1
    maker("SET maintenance_work_mem = '100MB'")
    for options in "memory=65M threads=1 lean", None:
        assert maker.value(build, options) == 1


def test_options_label_a_set(sql):
    sql("""SELECT reach_build('g', n, n + 1, 'r ' || n, 'lean via="r 0"')
           FROM generate_series(0, 1) n""")
    assert sql("SELECT reaches('g', 0, 1, 'r 0'), reaches('g', 0, 2, 'r 0')") == [(True, False)]
    with pytest.raises(errors.FeatureNotSupported):
        sql("SELECT reaches('g', 1, 2, 'r 1')")


def test_installing_and_updating_run_no_function_of_the_target_schema(sql, connect):
    sql("CREATE DATABASE overloaded")
    database = connect(dbname="overloaded")
    for signature in ("concat(text, text) RETURNS text", "unnest(text[]) RETURNS SETOF text",
                      "concat(text, text, text, text) RETURNS text",
                      "format(text, text) RETURNS text", "cardinality(text[]) RETURNS integer",
                      "format(text, text, text, text, text) RETURNS text"):
        database(f"CREATE FUNCTION public.{signature} LANGUAGE plpgsql"
                 " AS 'BEGIN RAISE ''an overload ran''; END'")
    version = "SELECT extversion FROM pg_extension WHERE extname = 'reach'"
    assert database.value(f"CREATE EXTENSION reach; {version}") == "1.2"
    database("DROP EXTENSION reach; CREATE EXTENSION reach VERSION '1.1';"
             " GRANT EXECUTE ON FUNCTION reach_build TO reader")
    assert database.value(f"ALTER EXTENSION reach UPDATE; {version}") == "1.2"
    assert database.value("SET ROLE reader; SELECT reach_build('g', 1, 2, NULL, 'lean')") == 1
    functions = ("SELECT proname, pg_get_function_arguments(oid) FROM pg_proc"
                 " WHERE proname LIKE 'reach%' ORDER BY 1, 2")
    assert database(functions) == sql(functions)
    assert database("SELECT * FROM reach_select('g', '1 | 2')") == [("1",), ("2",)]


def test_only_an_administrator_sets_the_folder(sql, connect, publish, server):
    publish(True)
    reader = connect(user="reader")
    # Until the module is loaded, the server takes any value.
    reader("SET reach.directory = %s", str(server.folder))
    assert reader.value(ASK)
    for setting in ("directory = '.'", "private_copy = on"):
        with pytest.raises(errors.InsufficientPrivilege):
            reader(f"SET reach.{setting}")
    assert sql.value(ASK)
    sql("SET reach.directory = ''")
    with pytest.raises(errors.ObjectNotInPrerequisiteState, match="reach.directory"):
        sql(ASK)


def test_a_function_may_have_a_folder_of_its_own(sql, server, folder, publish):
    publish(False)
    (folder / "g").rename(server.folder / "g")
    publish(True)
    sql(f"""CREATE FUNCTION pg_temp.elsewhere() RETURNS boolean
            SET reach.directory = '{server.folder}' LANGUAGE sql AS $${ASK}$$""")
    assert sql(f"SELECT pg_temp.elsewhere(), ({ASK})") == [(False, True)]


def test_no_name_leads_out_of_the_folder(sql, folder, publish):
    publish(True)
    outside = (folder / "g").rename(folder.with_name("indexes.old"))
    (folder / "link").symlink_to(outside)
    (folder / "dangling").symlink_to("../new")
    (folder / "up").symlink_to("..")
    for name in ("", ".", "..", "../indexes.old", str(outside), "up/indexes.old", "link",
                 "dangling"):
        for call in ("reaches", "reach_path", "reach_build"):
            with pytest.raises((errors.InvalidName, errors.InsufficientPrivilege)):
                sql(f"SELECT {call}(%s, 'a', 'b')", name)
    assert not (folder / "dangling").exists()
    outside.rename(folder / "first")
    (folder / "g").symlink_to("first")
    assert sql.value(ASK)


def test_no_base_leads_out_of_the_folder(sql, folder, publish, ask):
    publish(True)
    ask.command("update", "g", "--add", "add", "-o", "live", add="b\tc\n")
    (folder / "g").symlink_to((folder / "g").rename(folder.with_name("base")))
    with pytest.raises(psycopg2.Error, match="link"):
        sql("SELECT reaches('live', 'a', 'c')")


def test_no_rows_write_nothing(sql, folder):
    assert sql.value("SELECT reach_build('g', 1, 2) WHERE false") is None
    assert sql("SELECT reach_build(NULL, 1, 2), reach_build('g', NULL, NULL)") == [(None, None)]
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("without", ["sort", "hashagg"])
@pytest.mark.parametrize("groups", ["n % 2", "ROLLUP (n % 2)"])
def test_groups_cannot_share_an_index(sql, folder, without, groups):
    sql(f"SET enable_{without} = off")
    build = "SELECT reach_build({}, n, n + 1) FROM generate_series(0, 9) n GROUP BY " + groups
    with pytest.raises(errors.InvalidParameterValue, match="/g: .* twice"):
        sql(build.format("'g'"))
    assert list(folder.iterdir()) == []
    with pytest.raises(errors.InvalidParameterValue, match="/g0: .* twice"):
        sql(build.format("'g' || n / 10"))
    assert sql.value("SELECT reach_build('g', n, 0) FROM generate_series(0, 9) n"
                     " GROUP BY n / 10") == 10


def test_a_read_only_transaction_cannot_build(sql, folder):
    with pytest.raises(errors.ReadOnlySqlTransaction):
        sql("BEGIN READ ONLY; SELECT reach_build('g', 1, 2)")
    assert list(folder.iterdir()) == []


def test_a_build_replaces_only_an_index_or_an_empty_file(sql, folder, publish):
    publish(True)
    for content in ((folder / "g").read_bytes()[:100], b""):
        (folder / "g").write_bytes(content)
        publish(True)
        assert sql.value(ASK)
    (folder / "g").write_text("notes")
    with pytest.raises(errors.WrongObjectType, match="/g: is no index"):
        publish(True)
    assert (folder / "g").read_text() == "notes"


def open_files(client):
    """How many files the client's server process has open that have no name, as a build's."""
    links = map(os.readlink, Path(f"/proc/{client.pid}/fd").iterdir())
    return sum(link.endswith("(deleted)") for link in links)


@pytest.mark.parametrize("call, message", [
    ("reach_build('g', n, 1 / (3 - n))", "division by zero"),
    ("reach_build('g', n, repeat('x', 3 - n))", "not 0"),
    ("reach_build('g', n, repeat('x', 30000 * n))", "65,?536"),
    ("reach_build(CASE n WHEN 3 THEN 'h' ELSE 'g' END, n, n)", 'both "g" and "h"'),
    ("reach_build('g', n)", "takes an index"),
    ("reach_build('g', n, n, n, 'lean', n)", "takes an index"),
    ("reach_build('g', n, n, n, n)", "no option '1'"),
    ("reach_build('g', n, n, NULL, 'memory=1M')", "memory=64M"),
    ("reach_build('g', n, n, NULL, 'threads=2')", "one thread"),
    ("reach_build('g', n, n, NULL, 'threads=' || n)", "both the options"),
    ("reach_build('g', n, 1), reach_build('g', n, 2)", "twice"),
    ("reach_build('g', n, n) OVER (PARTITION BY n)", "window function"),
    ("reach_build('g', n, n) OVER ()", "window function")])
def test_a_build_that_fails_leaves_no_trace(sql, folder, publish, call, message):
    publish(True)
    with pytest.raises(psycopg2.Error, match=message):
        sql(f"SELECT {call} FROM generate_series(1, 3) n")
    assert open_files(sql) == 0
    assert [file.name for file in folder.iterdir()] == ["g"] and sql.value(ASK)


@pytest.mark.parametrize("signal", ["cancel", "terminate"])
def test_a_build_heeds_a_cancel_after_its_last_row(sql, connect, folder, publish, signal):
    publish(True)
    builder = connect()
    with ThreadPoolExecutor() as pool:
        # A random graph without cycles takes long to label. The lock shows that its rows are in.
        build = pool.submit(builder.rows, """
            SELECT reach_build('g', a, b) FROM (
              SELECT n / 8, n / 8 + abs(hashint4(n) % 20000) FROM generate_series(1, 400000) n
              UNION ALL SELECT 0, 1 WHERE pg_try_advisory_xact_lock(2)) e(a, b)""")
        sql.wait_for("EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory')")
        assert open_files(builder) > 0
        sql(f"SELECT pg_{signal}_backend({builder.pid})")
        assert isinstance(build.exception(), psycopg2.OperationalError)
    assert [file.name for file in folder.iterdir()] == ["g"] and sql.value(ASK)
    if signal == "cancel":
        assert "due to user request" in str(build.exception())
        assert open_files(builder) == 0
