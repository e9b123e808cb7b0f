import sqlite3
import sys
from pathlib import Path

import pytest

import reach

sys.path.append(str(Path(__file__).parents[1] / "support"))

from sql_questions import Questions  # noqa: E402


class Database:
    """What the tests need of either, in a connection that has the extension."""

    def __init__(self, connection, error, via="", in_groups=""):
        self.connection = connection
        self.error = error
        self.via = via  # What stands before the relations of a listing.
        self.in_groups = in_groups  # What ends a call of reach_build under GROUP BY.

    def rows(self, statement, *parameters):
        return self.connection.execute(statement, parameters).fetchall()

    def column(self, statement, *parameters):
        return [value for (value,) in self.rows(statement, *parameters)]

    def value(self, statement, *parameters):
        (value,) = self.column(statement, *parameters)
        return value

    def table(self, definition, rows):
        def literal(value):
            return "NULL" if value is None else repr(value)

        self.rows(f"CREATE TABLE {definition}")
        values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows)
        self.rows(f"INSERT INTO {definition.split('(')[0]} VALUES {values}")

    def fails(self, statement, message, *parameters):
        with pytest.raises(self.error, match=message):
            self.rows(statement, *parameters)

    def stream(self, statement):
        """A cursor that has started the statement, beside which others may run."""
        return self.connection.cursor().execute(statement)

    def numbers(self, count):
        """A table expression, whose column `n` counts from 0."""
        if isinstance(self.connection, sqlite3.Connection):
            return (f"(WITH RECURSIVE r(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM r "
                    f"LIMIT {count}) SELECT n FROM r)")
        return f"range({count}) AS r(n)"


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sqlite():
    connection = sqlite3.connect(":memory:", isolation_level=None)
    reach.sqlite.load(connection)
    yield Database(connection, sqlite3.Error)
    connection.close()


@pytest.fixture
def duck():
    duckdb = pytest.importorskip("duckdb", reason="DuckDB's tests run in .ci/conda")
    with duckdb.connect(config={"allow_unsigned_extensions": True, "threads": 3}) as connection:
        reach.duckdb.load(connection)
        yield Database(connection, duckdb.Error, via="via := ", in_groups=" ORDER BY a")


@pytest.fixture(params=["sqlite", "duck"])
def db(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def ask(db, tmp_path):
    return Questions(db.rows, "DuckDB" if db.via else "SQLite", tmp_path)


@pytest.fixture
def abcd():
    """a -> b <-> c -> d, and e apart."""
    reach.build([("a", "b"), ("b", "c"), ("c", "b"), ("c", "d")], "g.reach", vertices=["e"])
