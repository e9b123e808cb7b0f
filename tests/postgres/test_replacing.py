"""Which file a statement sees, alone and with parallel workers, while the index is replaced."""
import ctypes
import os
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from psycopg2 import errors

ASK = "reaches('g', 'a', 'b')"
ROWS = 5000
IN_PARALLEL = """SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0;
                 SET min_parallel_table_scan_size = 0;"""
ONLY_IN_WORKERS = IN_PARALLEL + "SET parallel_leader_participation = off"
COUNT = "(SELECT count(*) FROM pairs WHERE reaches('g', a, b))"
COUNT_IN_FUNCTION = "(SELECT count(*) FROM pairs WHERE in_expression(a, b))"


@pytest.fixture(autouse=True)
def objects(connect, publish):
    publish(True)
    connect()(f"""
        CREATE TABLE IF NOT EXISTS pairs AS
          SELECT 'a' AS a, 'b' AS b FROM generate_series(1, {ROWS});
        CREATE OR REPLACE FUNCTION in_expression(a text, b text) RETURNS boolean PARALLEL SAFE
          LANGUAGE plpgsql AS $$ BEGIN RETURN reaches('g', a, b); END $$;
        CREATE OR REPLACE FUNCTION in_loop() RETURNS boolean LANGUAGE plpgsql
          AS $$ DECLARE r boolean; BEGIN FOR r IN SELECT {ASK} LOOP END LOOP; RETURN r; END $$""")


def mappings(client, folder):
    return client.value("SELECT pg_read_file('/proc/self/maps')").count(f"{folder}/")


def test_a_connection_opens_an_index_once(sql, folder):
    libc, opened_or_closed, bytes_an_event = ctypes.CDLL(None), 0x30, 16
    with open(libc.inotify_init1(os.O_NONBLOCK), "rb", buffering=0) as events:
        libc.inotify_add_watch(events.fileno(), bytes(folder / "g"), opened_or_closed)
        for _ in range(3):
            sql(f"SELECT {COUNT}, in_loop(), reach_descendants('g', 'a')")
        assert len(events.read(1000)) == bytes_an_event


@pytest.mark.parametrize("ask", [ASK, "in_expression('a', 'b')", "in_loop()"])
def test_a_new_file_shows_between_statements_and_never_within_one(sql, publish, interrupted,
                                                                  folder, ask):
    sql("BEGIN ISOLATION LEVEL REPEATABLE READ")
    statement = f"SELECT {ask}, pause(), {ask}, {ASK}, in_loop()"
    assert interrupted(sql, statement, lambda: publish(False)) == [(True,) * 5]
    assert sql.value(f"SELECT {ask}") is False
    sql("COMMIT")
    two_in_a_message = f"SELECT {ask}, pause(); SELECT {ask}"
    assert interrupted(sql, two_in_a_message, lambda: publish(True)) == [(True,)]
    assert mappings(sql, folder) == 1


def test_a_cursor_keeps_its_file(sql, publish, folder):
    sql(f"BEGIN; DECLARE c CURSOR FOR SELECT CASE n WHEN 1 THEN {ASK} ELSE reaches('g', 'a', 'b')"
        " AND n > 1 END FROM generate_series(1, 2) n; FETCH c")
    publish(False)
    assert (sql.value(f"SELECT {ASK}"), sql.value("FETCH c")) == (False, True)
    assert mappings(sql, folder) == 2
    sql("CLOSE c")
    assert mappings(sql, folder) == 1


@pytest.mark.parametrize("ask", [f"{ASK}, in_loop()", f"in_loop(), {ASK}", "in_loop(), in_loop()"])
@pytest.mark.parametrize("is_loaded", [False, True])
def test_a_cursor_keeps_its_file_for_the_loops_that_it_calls(sql, publish, ask, is_loaded):
    if is_loaded:
        sql(f"SELECT {ASK}")
    sql(f"BEGIN; DECLARE c CURSOR WITH HOLD FOR SELECT {ask} FROM generate_series(1, 3); FETCH c")
    publish(False)
    assert sql("FETCH c") == [(True, True)]
    assert sql("COMMIT; FETCH c") == [(True, True)]


@pytest.mark.parametrize("first, second", [("inside", "outside"), ("outside", "inside")])
def test_a_cursor_within_another_keeps_its_own_file(sql, publish, first, second):
    sql("""CREATE FUNCTION pg_temp.next_of(c refcursor) RETURNS boolean LANGUAGE plpgsql
             AS $$ DECLARE r boolean; BEGIN FETCH c INTO r; RETURN r; END $$;
           BEGIN; DECLARE inside CURSOR FOR SELECT in_loop() FROM generate_series(1, 3);
           DECLARE outside CURSOR FOR SELECT CASE n WHEN 2 THEN pg_temp.next_of('inside') END,
             in_loop() FROM generate_series(1, 2) n""")
    sql(f"FETCH {first}")
    publish(False)
    sql(f"FETCH {second}")
    assert sql("FETCH outside") == [(first == "inside", first == "outside")]
    assert sql("SELECT pg_temp.next_of('inside'), in_loop()") == [(first == "inside", False)]


def test_workers_within_a_cursor_must_find_its_file(sql, publish):
    sql(f"""{ONLY_IN_WORKERS}; CREATE FUNCTION pg_temp.counted() RETURNS SETOF bigint
              LANGUAGE plpgsql AS $$ BEGIN RETURN QUERY SELECT {COUNT}; END $$;
            BEGIN; DECLARE c CURSOR FOR SELECT {ASK}, pg_temp.counted() FROM pairs""")
    assert sql("FETCH c") == [(True, ROWS)]
    publish(False)
    with pytest.raises(errors.SerializationFailure):
        sql("FETCH c")


def test_a_constant_is_looked_up_once(sql, folder, interrupted):
    def change_the_names():
        with (folder / "g").open("r+b") as file:
            file.seek(4096)
            file.write((folder / "other").read_bytes()[4096:])

    sql("SELECT reach_build('g', 'old', 'b'), reach_build('other', 'new', 'b')")
    # The second call has another name in between, so it must look again, and shows the change.
    rows = interrupted(sql, "SELECT reach_has('g', 'old'), reach_has('g', name), pause()"
                            " FROM unnest(ARRAY['old', 'b', 'old']) name", change_the_names)
    assert (rows[0], rows[2]) == ((True, True, True), (True, False, True))


def test_a_statement_that_fails_lets_its_file_go(sql, publish, folder):
    with pytest.raises(errors.DivisionByZero):
        sql(f"BEGIN; SAVEPOINT s; SELECT 1 / (NOT in_loop() OR NOT {ASK})::integer")
    publish(False)
    assert sql.value(f"ROLLBACK TO s; SELECT {ASK}") is False
    assert mappings(sql, folder) == 1


def test_a_procedure_sees_a_new_file_after_a_commit(sql, publish, interrupted):
    interrupted(sql, f"DO $$ BEGIN ASSERT {ASK}; PERFORM pause(); ASSERT {ASK}; COMMIT;"
                     f" ASSERT NOT {ASK}; END $$", lambda: publish(False))


def test_a_build_shows_to_the_commands_after_it(sql):
    sql(ONLY_IN_WORKERS)
    sql(f"""DO $$ BEGIN FOR n IN 1..4 LOOP
              ASSERT {ASK} = (n % 2 = 1) AND in_loop() = (n % 2 = 1);
              PERFORM 1 / ({COUNT} = n % 2 * {ROWS})::integer;
              PERFORM reach_build('g', chr(97 + n % 2), chr(98 - n % 2));
            END LOOP; END $$""")
    assert sql(f"SELECT {ASK}, (SELECT reach_build('g', 'b', 'a')), {ASK}") == [(True, 1, True)]
    assert sql.value(f"SELECT {ASK}") is False


def test_a_private_copy_outlasts_a_file_that_is_overwritten(sql, folder, interrupted):
    sql("SELECT reach_build('other', 'b', 'a'), reach_has('g', 'a'); SET reach.private_copy = on")
    statement = f"SELECT {ASK}, pause(), {ASK}"
    assert interrupted(sql, statement, lambda: os.truncate(folder / "g", 100)) == [(True,) * 3]
    with pytest.raises(errors.DataCorrupted):
        sql(f"SELECT {ASK}")
    (folder / "g").write_bytes((folder / "other").read_bytes())
    assert sql.value(f"SELECT {ASK}") is False


@pytest.mark.parametrize("count", [COUNT, COUNT_IN_FUNCTION])
def test_workers_answer(connect, publish, count):
    client = connect()
    client(ONLY_IN_WORKERS)
    assert "Workers Launched: 2" in str(client(f"EXPLAIN ANALYZE SELECT {count}"))
    assert client.value(f"SELECT {count}") == ROWS
    publish(False)
    assert client.value(f"SELECT {count}") == 0
    assert client.connection.notices == []


def test_a_worker_takes_no_folder_from_a_user(connect, sql, server, folder):
    (folder / "g").rename(server.folder / "g")
    sql("GRANT SELECT ON pairs TO reader")
    reader = connect(user="reader")
    reader(f"SET reach.directory = '{server.folder}'; {ONLY_IN_WORKERS}")
    with pytest.raises((errors.IoError, errors.ObjectNotInPrerequisiteState)):
        reader(f"SELECT {COUNT_IN_FUNCTION}")


@pytest.mark.parametrize("statement", [
    f"SELECT {ASK}, pause(), {COUNT}",
    f"SELECT {COUNT}, pause(), {ASK}",
    f"SELECT {COUNT_IN_FUNCTION}, pause(), {COUNT_IN_FUNCTION}",
    f"DO $$ BEGIN PERFORM {ASK}, pause(); PERFORM {COUNT}; END $$"])
def test_a_statement_fails_if_its_processes_find_different_files(sql, publish, interrupted,
                                                                 statement):
    sql(ONLY_IN_WORKERS)
    interrupted(sql, statement, lambda: publish(True))  # The same bytes.
    with pytest.raises(errors.SerializationFailure, match="/g: was replaced"):
        interrupted(sql, statement, lambda: publish(False))
    assert sql.value(f"SELECT {COUNT}") == 0


def test_workers_must_find_the_same_layer(sql, ask, interrupted):
    def update(option):
        ask.command("update", "g", option, "edge", "-o", "g", edge="a\tb\n")

    sql(ONLY_IN_WORKERS)
    update("--remove")
    assert sql(f"SELECT {ASK}, {COUNT}") == [(False, 0)]
    with pytest.raises(errors.SerializationFailure):
        interrupted(sql, f"SELECT {ASK}, pause(), {COUNT}", lambda: update("--add"))
    assert sql(f"SELECT {ASK}, {COUNT}") == [(True, ROWS)]


@pytest.mark.parametrize("before, count", [("", COUNT), ("LOAD 'reach'", COUNT_IN_FUNCTION)])
def test_each_statement_of_a_message_agrees_anew(sql, publish, interrupted, before, count):
    sql(f"{ONLY_IN_WORKERS}; {before}")
    message = f"SELECT {count}; SELECT pause(); SELECT {count}"
    assert interrupted(sql, message, lambda: publish(False)) == [(0,)]


def test_several_clients_ask_while_the_index_is_replaced(connect, publish):
    def ask(settings):
        client, seen = connect(), Counter()
        client(settings)
        while min(seen[0], seen[ROWS]) < 10:
            try:
                seen[client.value(f"SELECT {COUNT}")] += 1
            except errors.SerializationFailure:
                assert settings == IN_PARALLEL
        return set(seen)

    with ThreadPoolExecutor() as pool:
        clients = [pool.submit(ask, settings) for settings in
                   (IN_PARALLEL, IN_PARALLEL, "RESET ALL", "SET reach.private_copy = on")]
        forward = True
        while not all(client.done() for client in clients):
            publish(forward := not forward)
            time.sleep(0.01)
    assert [client.result() for client in clients] == [{0, ROWS}] * 4
