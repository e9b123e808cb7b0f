"""A private PostgreSQL server, with the extension, for the benchmark and the tests.

The server lives in a temporary folder and listens only on a socket there. PostgreSQL finds modules
relative to its program, so a copy of the program loads the extension without any installation.
"""
import contextlib
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .processes import Failure, run


@dataclass
class PostgresServer:
    programs: Path
    folder: Path  # Has the socket.

    @property
    def indexes(self) -> Path:
        return self.folder / "indexes"

    @property
    def log(self) -> Path:
        return self.folder / "log"

    @property
    def address(self) -> str:
        """For libpq. An empty `hostaddr` overrides one in the environment."""
        return f"host='{self.folder}' hostaddr='' port=5432 user=postgres dbname=postgres"


def server_path(build: Path, kind: str) -> Path:
    return Path(run([build / "postgres/pg_config", f"--{kind}"]).output.strip())


def what_is_missing(build: Path) -> Path | None:
    module = build / "postgres/reach.so"
    if not module.exists():
        return module
    program = server_path(build, "bindir") / "postgres"
    return None if program.exists() else program


def copy_server(build: Path, root: Path) -> Path:
    """Mirrors the server's folders under `root`, adds the extension, and returns the program."""
    def mirror(kind: str) -> Path:
        original = server_path(build, kind)
        copy = root / original.relative_to("/")
        shutil.copytree(original, copy, copy_function=os.symlink, dirs_exist_ok=True,
                        ignore=shutil.ignore_patterns("reach*", "postgres", "bitcode", "man"))
        return copy

    shutil.copy(build / "postgres/reach.so", mirror("pkglibdir"))
    extensions = mirror("sharedir") / "extension"
    for script in (build / "postgres/reach.control", *build.glob("postgres/*.sql")):
        shutil.copy(script, extensions)
    return Path(shutil.copy(server_path(build, "bindir") / "postgres", mirror("bindir")))


def unprivileged_owner(folder: Path) -> dict[str, Any]:
    """The server refuses to run as root. Returns how to start a program as the folder's owner."""
    if os.geteuid() != 0:
        return {}
    user = pwd.getpwnam("nobody")
    for path in (folder, *folder.rglob("*")):
        os.chown(path, user.pw_uid, user.pw_gid, follow_symlinks=False)
    return {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}


@contextlib.contextmanager
def postgres_server(build: Path, **settings: str) -> Iterator[PostgresServer]:
    with tempfile.TemporaryDirectory(prefix="reach-") as name:
        server = PostgresServer(server_path(build, "bindir"), Path(name))
        program, data = copy_server(build, server.folder / "root"), server.folder / "data"
        server.indexes.mkdir()
        as_owner = unprivileged_owner(server.folder)
        settings |= {"listen_addresses": "", "unix_socket_directories": name, "fsync": "off",
                     "dynamic_shared_memory_type": "mmap", "reach.directory": str(server.indexes)}
        # conda-forge's server keeps its folders when it is copied. From 18 it can be told others.
        if int(run([program, "--version"]).output.split()[2][:2]) >= 18:
            settings["extension_control_path"] = f"{name}/root{server_path(build, 'sharedir')}"
            settings["dynamic_library_path"] = f"{name}/root{server_path(build, 'pkglibdir')}"
        with server.log.open("wb") as log:
            def start(*command: str | Path) -> "subprocess.Popen[Any]":
                return subprocess.Popen(command, cwd=name, env={"LC_ALL": "C"}, stdout=log,
                                        stderr=log, stdin=subprocess.DEVNULL, **as_owner)

            start(server.programs / "initdb", "--no-sync", "--auth=trust", "--username=postgres",
                  "--encoding=UTF8", "--locale=C", data).wait()
            process = start(program, "-D", data, *(f"--{k}={v}" for k, v in settings.items()))
        try:
            while "ready to accept connections" not in server.log.read_text():
                if process.poll() is not None:
                    raise Failure(f"PostgreSQL did not start: {server.log.read_text()}")
                time.sleep(0.02)
            yield server
        finally:
            process.send_signal(signal.SIGINT)
            process.wait()
