"""SQLite, PostgreSQL and DuckDB behind one interface, each with reach's extension loaded."""
import abc
import contextlib
import importlib.util
import subprocess
from collections.abc import Callable
from pathlib import Path

from .postgres_server import postgres_server, what_is_missing
from .processes import Command, Failure, started
from .timing import Timed, scheduler_seconds, timed


class Missing(Failure):
    """A database or its extension is not installed."""


class Database(abc.ABC):
    """A new, empty database that works on one thread and keeps its tables in memory."""
    version: str
    index: str  # The index's name for reach_build and reaches.

    @abc.abstractmethod
    def run(self, statement: str) -> Timed[str]:
        """Runs SQL, and returns the single value of its last row."""

    @abc.abstractmethod
    def load(self, name: str, rows: Path, key: str | None) -> int:
        """Makes a table with the text columns `source` and `target` from a tab-separated file, and
        returns the table's bytes. The rows are sorted by the primary key `key`."""


class Shell(Database):
    """A database that is driven through its command-line shell."""

    def __init__(self, stack: contextlib.ExitStack, command: Command) -> None:
        self.shell = stack.enter_context(started(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT))
        self.worker = self.shell.pid  # The process that runs the statements.

    def send(self, text: str) -> str:
        assert self.shell.stdin and self.shell.stdout
        self.shell.stdin.write(f"{text};\nSELECT 'finished';\n".encode())
        self.shell.stdin.flush()
        last = ""
        for line in map(bytes.decode, self.shell.stdout):
            if line == "finished\n":
                return last
            last = line.strip()
        raise Failure(f"{type(self).__name__}: {last}")

    def run(self, statement: str) -> Timed[str]:
        return timed(lambda: self.send(statement), lambda: scheduler_seconds(self.worker)[0])


class SQLite(Shell):
    SIZE = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"

    def __init__(self, stack: contextlib.ExitStack, programs: Path, folder: Path) -> None:
        if not (extension := programs / "reach_sqlite.so").exists():
            raise Missing(extension)
        super().__init__(stack, ["sqlite3", "-bail", "-batch", "-tabs", folder / "sql.db"])
        self.index = str(folder / "sql.reach")
        self.version = self.send(
            f'.load "{extension}"\nPRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; '
            "PRAGMA cache_size = -4000000; PRAGMA temp_store = MEMORY; SELECT sqlite_version()")

    def load(self, name: str, rows: Path, key: str | None) -> int:
        before = int(self.send(self.SIZE))
        ending = f", PRIMARY KEY ({key})) WITHOUT ROWID" if key else ")"
        return int(self.send(f"CREATE TABLE {name}(source TEXT, target TEXT{ending};\n"
                             f'.import "{rows}" {name}\nANALYZE {name}; {self.SIZE}')) - before


class PostgreSQL(Shell):
    # The planner is told that the tables are in memory. Compiling to machine code would cost the
    # rivals more than it saves them.
    SETTINGS = {"shared_buffers": "2GB", "work_mem": "512MB", "maintenance_work_mem": "1GB",
                "random_page_cost": "1", "jit": "off", "autovacuum": "off",
                "max_parallel_workers_per_gather": "0", "max_parallel_maintenance_workers": "0"}
    index = "sql.reach"

    def __init__(self, stack: contextlib.ExitStack, programs: Path, _: Path) -> None:
        if missing := what_is_missing(programs):
            raise Missing(missing)
        server = stack.enter_context(postgres_server(programs, **self.SETTINGS))
        super().__init__(stack, [server.programs / "psql", "-XqAt", "-v", "ON_ERROR_STOP=1",
                                 server.address])
        self.version = self.send("CREATE EXTENSION reach; SHOW server_version").split()[0]
        self.worker = int(self.send("SELECT pg_backend_pid()"))

    def load(self, name: str, rows: Path, key: str | None) -> int:
        keyed = f"ALTER TABLE {name} ADD PRIMARY KEY ({key});" if key else ""
        return int(self.send(
            f"BEGIN; CREATE UNLOGGED TABLE {name}(source text, target text);\n"
            f"\\copy {name} FROM '{rows}' WITH (FREEZE)\n"
            f"{keyed} COMMIT; ANALYZE {name}; SELECT pg_total_relation_size('{name}')"))


class DuckDB(Database):
    """Runs in this process."""

    def __init__(self, stack: contextlib.ExitStack, programs: Path, folder: Path) -> None:
        extension = programs / "reach.duckdb_extension"
        if not (extension.exists() and importlib.util.find_spec("duckdb")):
            raise Missing(f"{extension}, and bench/run under a Python that has duckdb")
        import duckdb
        self.version, self.index = duckdb.__version__, str(folder / "sql.reach")
        self.file = folder / "sql.db"
        self.connection = stack.enter_context(
            duckdb.connect(self.file, config={"allow_unsigned_extensions": True, "threads": 1}))
        self.connection.execute("SET enable_progress_bar = false")
        self.connection.load_extension(str(extension))

    def run(self, statement: str) -> Timed[str]:
        return timed(lambda: str(self.connection.execute(statement).fetchall()[-1][0]))

    def load(self, name: str, rows: Path, key: str | None) -> int:
        """Makes no key, since DuckDB joins by hashing and finds a term by the order of the rows."""
        before = self.file.stat().st_size
        self.connection.execute(
            f"CREATE TABLE {name} AS FROM read_csv(?, delim = '\t', header = false, "
            "columns = {source: 'TEXT', target: 'TEXT'})", [str(rows)])
        self.connection.execute("CHECKPOINT")
        return self.file.stat().st_size - before


# Each takes the stack that closes the database, reach's build folder, and an empty folder.
DATABASES: dict[str, Callable[[contextlib.ExitStack, Path, Path], Database]] = {
    "SQLite": SQLite, "PostgreSQL": PostgreSQL, "DuckDB": DuckDB}
