"""Queries and builds on a Dask cluster. Needs the extra `reach[dask]`.

Nothing here keeps state in a worker's memory, so Dask may run any task again on any worker.
"""

from __future__ import annotations

import asyncio
import collections
import contextlib
import functools
import glob
import os
import shutil
import uuid
from collections.abc import Generator, Iterable, Sequence
from typing import TYPE_CHECKING, Any

try:
    import distributed
except ImportError as error:
    raise ImportError(f"reach.dask needs the extra reach[dask]: {error}") from error

from . import _build, _cluster, _index, _native
from ._columns import Path, edge_columns, encoded, is_frame
from ._edges import Feed
from ._errors import Error
from ._index import Chosen, Index
from ._tables import choose_columns, require_columns

if TYPE_CHECKING:  # A build from files needs no pandas.
    import dask.dataframe as dd
    import pandas as pd

__all__ = ["build", "reaches", "remove_copies"]

_BLOCK_BYTES = 16 << 20
_PART_OPTIONS = {"memory": [[b"128M"]], "threads": [[b"1"]]}
_ATTEMPTS = 3
_LABELS = ("source", "target", "relation")


def reaches(index: Index | Path, frame: dd.DataFrame, source: Any = "source",
            target: Any = "target", *, strict: bool = True, copy: bool | None = None) -> dd.Series:
    """Whether each row's source reaches its target: a lazy bool Series, partitioned as `frame` is.

    Workers map the file at the index's path if it is the same there, as on a shared file system.
    Each other host is sent a copy now, unless it has one from an earlier call. `copy=True` sends
    one to every host, and `copy=False` to none. `strict` is as in `Index.reaches`. The index may
    come from `Index.via`.
    """
    index = index if isinstance(index, Index) else _index.open(index)
    require_columns(list(frame.columns), (source, target))
    path, checksum = index._stored_file(), index._checksum
    client = _client()
    if client is not None and copy is not False:
        _send(client, path, checksum, always=bool(copy))
    answer = functools.partial(_answer, path, checksum, index._chosen, strict)
    return _selected(frame, [source, target]).map_partitions(answer, meta=("reaches", bool))


def remove_copies(index: Index | Path) -> None:
    """Deletes the copies that `reaches` has sent. They outlive the workers otherwise."""
    index = index if isinstance(index, Index) else _index.open(index)
    if (client := _client()) is not None:
        client.run(_remove_copy, index._checksum)


def build(frame: dd.DataFrame | Path | Iterable[Path], path: Path, *,
          columns: Sequence[Any] | None = None, **options: Any) -> Index:
    """Indexes the edges in `frame`, and returns the index. The options are those of `reach.build`.

    `frame` is a Dask frame, or else a path, a glob or a list of these, which every worker must find
    at the same place. The workers read, number, sort and pack the edges. This process fetches their
    parts one at a time, merges them and builds within `memory`, and writes `path`.
    """
    if not is_frame(frame):
        given = [frame] if isinstance(frame, (str, os.PathLike)) else frame
        paths = [match for pattern in given for match in _matches(os.fspath(pattern))]
        client = _client()
        edges = paths if client is None or not paths else Feed(
            functools.partial(_cluster.add_files, client, list(map(encoded, paths))))
        return _build.build(edges, path, columns=columns, **options)
    return _build_from_frame(frame, path, columns, options)


def _matches(pattern: str) -> list[str]:
    """A pattern that matches nothing stays, for the error about a missing file."""
    matches = [] if os.path.exists(pattern) else glob.glob(pattern, recursive=True)
    return sorted(matches) or [pattern]


def _build_from_frame(frame: dd.DataFrame, path: Path, columns: Sequence[Any] | None,
                      options: dict[str, Any]) -> Index:
    relation = options.get("relation")
    warnings: list[str] = []
    chosen = choose_columns(frame.columns, columns, None if relation is False else relation,
                            warnings.append)
    if options.pop("reverse", False):
        chosen[:2] = chosen[1], chosen[0]
    folder = options.get("tmp_dir") or os.path.dirname(os.path.abspath(path))
    parts = _selected(frame, chosen).map_partitions(_part, os.fspath(folder), meta=("part", object))
    # A traceback may keep the generator for long, and with the generator the parts on the cluster.
    with contextlib.closing(_fetched(parts)) as packed:
        edges = Feed(lambda reader: reader.add_parts(parts.npartitions, packed, warnings))
        return _build.build(edges, path, **options)


def _client() -> distributed.Client | None:
    try:
        return distributed.get_client()
    except ValueError:
        return None


def _selected(frame: dd.DataFrame, columns: list[Any]) -> dd.DataFrame:
    """These columns alone, under the labels that the tasks know."""
    return frame[list(dict.fromkeys(columns))].map_partitions(_relabel, *columns)


def _relabel(part: pd.DataFrame, *columns: Any) -> pd.DataFrame:
    return part[list(columns)].set_axis(_LABELS[:len(columns)], axis="columns")


def _part(edges: pd.DataFrame, local_folder: str) -> pd.Series:
    """The partition as one packed part. The part is in a Series so that Dask fuses this task with
    the task that makes the partition. The partition is then never held or sent."""
    import pandas as pd
    try:
        folder = distributed.get_worker().local_directory
    except ValueError:  # Dask's local schedulers have no workers.
        folder = local_folder
    part = _native.make_part(edge_columns([edges[label] for label in edges]),
                             encoded(os.path.join(folder, "part")), _PART_OPTIONS)
    return pd.Series([part], dtype=object, name="part")


def _fetched(parts: dd.Series) -> Generator[bytes, None, None]:
    client = _client()
    if client is None:
        yield from (part.compute().iloc[0] for part in parts.to_delayed())
        return
    futures = collections.deque(client.compute(parts.to_delayed()))
    try:
        while futures:
            yield futures.popleft().result().iloc[0]  # The cluster frees a part with its future.
    finally:
        futures.clear()


def _answer(path: str, checksum: int, chosen: Chosen, strict: bool,
            pairs: pd.DataFrame) -> pd.Series:
    import pandas as pd
    try:
        copy = _copy_path(distributed.get_worker(), checksum)
    except ValueError:  # Dask's local schedulers have no workers.
        copy = path
    # Opening takes microseconds, so no worker needs to keep the file open.
    index = _index.reopen(copy if os.path.exists(copy) else path, checksum, chosen=chosen)
    answers = index.reaches(pairs.source, pairs.target, strict=strict)
    return pd.Series(answers, index=pairs.index, name="reaches")


def _send(client: distributed.Client, path: str, checksum: int, always: bool) -> None:
    """Returns when every worker has the index, through one worker on each host that lacks it."""
    failures = 0
    while True:
        found = client.run(_has_index, None if always else path, checksum, on_error="ignore")
        hosts = {distributed.comm.get_address_host(worker): worker
                 for worker, has in found.items() if not has}
        if not hosts:
            return
        try:
            _stream(client, path, checksum, list(hosts.values()))
        except (OSError, KeyError):  # A worker has died, perhaps; another on its host takes over.
            failures += 1
            if failures == _ATTEMPTS:
                raise


def _stream(client: distributed.Client, path: str, checksum: int, workers: list[str]) -> None:
    transfer = uuid.uuid4().hex
    with contextlib.ExitStack() as stack:
        files = {transfer: stack.enter_context(open(path, "rb"))}
        if layer := _index.reopen(path, checksum).layer:
            base = os.path.join(os.path.dirname(os.path.realpath(path)), layer.base)
            files[layer.base] = stack.enter_context(open(base, "rb"))
        for name, file in files.items():
            for block in iter(functools.partial(file.read, _BLOCK_BYTES), b""):
                client.run(_receive, os.path.join(transfer, name), block, workers=workers)
    client.run(_publish, transfer, checksum, workers=workers)


def _copy_path(worker: distributed.Worker, checksum: int) -> str:
    """Beside the workers' own folders, so that the workers of a host share the copy.

    Each copy has a folder to itself, and to its base if it is a layer.
    """
    name = f"{checksum:016x}"
    return os.path.join(os.path.dirname(worker.local_directory), name, f"{name}.reach")


# What follows runs on the workers. Dask fills in `dask_worker`.

def _has_index(shared: str | None, checksum: int, dask_worker: distributed.Worker) -> bool:
    copy = _copy_path(dask_worker, checksum)
    try:
        _index.reopen(copy if shared is None or os.path.exists(copy) else shared, checksum)
    except (OSError, Error):
        return False
    return True


def _receive(name: str, block: bytes, dask_worker: distributed.Worker) -> None:
    # In the worker's own folder, which Dask clears when the worker is gone.
    path = os.path.join(dask_worker.local_directory, name)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "ab") as file:
        file.write(block)


async def _publish(transfer: str, checksum: int, dask_worker: distributed.Worker) -> None:
    folder = os.path.join(dask_worker.local_directory, transfer)
    received, copy = os.path.join(folder, transfer), _copy_path(dask_worker, checksum)
    try:
        index = _index.reopen(received, checksum)
        # Off the worker's event loop, which must go on answering the scheduler.
        await asyncio.to_thread(index.verify)
        os.makedirs(home := os.path.dirname(copy), exist_ok=True)
        if layer := index.layer:
            os.replace(os.path.join(folder, layer.base), os.path.join(home, layer.base))
        os.replace(received, copy)
    finally:
        shutil.rmtree(folder)


def _remove_copy(checksum: int, dask_worker: distributed.Worker) -> None:
    # The other workers of the host remove the same files.
    shutil.rmtree(os.path.dirname(_copy_path(dask_worker, checksum)), ignore_errors=True)
