"""One server for all tests, and for each its own connections and an empty folder of indexes."""
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg2
import pytest

SOURCE = Path(__file__).parents[2]
BUILD = Path(os.environ.get("REACH_BUILD", SOURCE / "build"))
sys.path += [str(SOURCE / "bench"), str(SOURCE / "tests/support")]

from driver.postgres_server import postgres_server, what_is_missing  # noqa: E402
from sql_questions import Questions  # noqa: E402


class Client:
    def __init__(self, server, **options):
        self.connection = psycopg2.connect(server.address, client_encoding="UTF8", **options)
        self.connection.autocommit = True
        self.pid = self.connection.get_backend_pid()

    def rows(self, text, *values):
        with self.connection.cursor() as cursor:
            cursor.execute(text, values or None)
            return cursor.fetchall() if cursor.description else None

    def column(self, text, *values):
        return [value for (value,) in self.rows(text, *values)]

    def value(self, text, *values):
        (value,) = self.column(text, *values)
        return value

    __call__ = rows

    def wait_for(self, condition):
        deadline = time.monotonic() + 120
        while not self.value(f"SELECT {condition}"):
            assert time.monotonic() < deadline, condition
            time.sleep(0.005)


@pytest.fixture(scope="session")
def server():
    if missing := what_is_missing(BUILD):
        pytest.skip(f"SKIPPED: there is no {missing}")
    with postgres_server(BUILD, jit="off", autovacuum="off") as running:
        Client(running)("""
            CREATE EXTENSION reach;
            CREATE ROLE reader LOGIN;
            CREATE FUNCTION pause() RETURNS boolean PARALLEL RESTRICTED LANGUAGE plpgsql
              AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN true; END'""")
        yield running
        assert "terminated by signal" not in running.log.read_text()


@pytest.fixture
def folder(server):
    yield server.indexes
    for file in server.indexes.iterdir():
        file.unlink()


@pytest.fixture
def connect(server, folder):
    clients = []

    def new_client(**options):
        clients.append(Client(server, **options))
        return clients[-1]

    yield new_client
    for client in clients:
        client.connection.close()


@pytest.fixture
def sql(connect):
    return connect()


@pytest.fixture
def ask(sql, folder):
    return Questions(sql, "PostgreSQL", folder)


@pytest.fixture
def publish(connect):
    """Builds g from another connection. With True, a reaches b; with False, b reaches a."""
    client = connect()
    return lambda forward: client("SELECT reach_build('g', %s, %s)", *("ab" if forward else "ba"))


@pytest.fixture
def interrupted(connect):
    """Runs a statement that calls pause(), and does something while it waits there."""
    other = connect()

    def run(client, statement, meanwhile):
        other("SELECT pg_advisory_lock(1)")
        with ThreadPoolExecutor() as pool:
            result = pool.submit(client.rows, statement)
            try:
                other.wait_for("EXISTS (SELECT FROM pg_locks WHERE NOT granted)")
                meanwhile()
            finally:
                other("SELECT pg_advisory_unlock(1)")
            return result.result()

    return run
