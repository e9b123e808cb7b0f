"""`reaches`, the listings and `reach_build` in SQLite.

    connection = sqlite3.connect("data.db")
    reach.sqlite.load(connection)
    connection.execute("SELECT * FROM annotations WHERE reaches('go.reach', term, 'GO:0008150')")
"""

import sqlite3

from ._errors import UnsupportedError
from ._extensions import extension

__all__ = ["load", "path"]


def path() -> str:
    """The extension's file, for callers that load it themselves."""
    return extension("reach_sqlite.so", "install libsqlite3-dev, and then reach again")


def load(connection: sqlite3.Connection) -> None:
    """Gives the connection reach's functions. Loading extensions is switched off afterwards."""
    if not hasattr(connection, "enable_load_extension"):
        raise UnsupportedError(
            "this Python's sqlite3 cannot load extensions; use Debian's or conda-forge's Python, "
            "or one that was configured with --enable-loadable-sqlite-extensions")
    connection.enable_load_extension(True)
    try:
        connection.load_extension(path())
    finally:
        connection.enable_load_extension(False)
