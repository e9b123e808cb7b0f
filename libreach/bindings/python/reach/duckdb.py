"""`reaches`, the listings and `reach_build` in DuckDB.

    connection = duckdb.connect("data.duckdb", config={"allow_unsigned_extensions": True})
    reach.duckdb.load(connection)
    connection.sql("FROM annotations WHERE reaches('go.reach', term, 'GO:0008150')")
"""

from typing import TYPE_CHECKING

from ._errors import UnsupportedError
from ._extensions import extension

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

__all__ = ["load", "path"]


def path() -> str:
    """The extension's file, for callers that load it themselves."""
    return extension("reach.duckdb_extension", "set DUCKDB_INCLUDE_DIR to a folder that has "
                     "duckdb_extension.h, and install reach again")


def load(connection: "DuckDBPyConnection") -> None:
    """Gives all connections to this one's database reach's functions."""
    file = path()
    with connection.cursor() as cursor:  # The connection may have a result to fetch.
        setting = "SELECT current_setting('allow_unsigned_extensions')"
        if cursor.execute(setting).fetchone() != (True,):
            raise UnsupportedError(
                "DuckDB loads this extension only after "
                'duckdb.connect(..., config={"allow_unsigned_extensions": True})')
        cursor.load_extension(file)
