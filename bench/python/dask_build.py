"""Builds an index of a tab-separated file on a Dask cluster on loopback, and prints what that took.

    dask_build.py EDGES LOCAL_INDEX FOLDER WORKERS WORKER_BYTES

The scheduler and each worker have a process of their own, so this one's processor time is the
caller's alone. The run fails unless the new index answers as LOCAL_INDEX does.
"""
import csv
import multiprocessing
import random
import sys
import time
from collections.abc import Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from unittest import mock

import dask.dataframe as dd
from distributed import Client, Nanny, Scheduler, SpecCluster

import reach
import reach.dask


def serve(caller: Connection, folder: str, workers: int, memory: int) -> None:
    """Sends the scheduler's address, and keeps the cluster until the caller hangs up."""
    # Even without a dashboard each process serves health pages, by default on every interface.
    loopback = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    scheduler = {"cls": Scheduler, "options": loopback | {"port": 0}}
    worker = {"cls": Nanny, "options": loopback | {"nthreads": 1, "memory_limit": memory,
                                                   "local_directory": folder}}
    with SpecCluster(dict.fromkeys(range(workers), worker), scheduler) as cluster:
        caller.send(cluster.scheduler_address)
        caller.poll(None)


def processor_time() -> float:
    return time.process_time()


def clocks(client: Client) -> dict[str, float]:
    return {"workers_s": sum(client.run(processor_time).values()),
            "scheduler_s": client.run_on_scheduler(processor_time),
            "caller_s": processor_time(), "wall_s": time.perf_counter()}


def build(client: Client, edges: Path, index: Path) -> dict[str, float]:
    sizes = []

    def counted(*arguments: Any, fetched: Any = reach.dask._fetched) -> Iterator[bytes]:
        for part in fetched(*arguments):
            sizes.append(len(part))
            yield part

    before = clocks(client)
    frame = dd.read_csv(edges, sep="\t", names=["source", "target"], dtype=str, na_filter=False,
                        quoting=csv.QUOTE_NONE, blocksize="64MB")
    with mock.patch.object(reach.dask, "_fetched", counted):
        count = reach.dask.build(frame, index).info.edges
    return {**{name: seconds - before[name] for name, seconds in clocks(client).items()},
            "edges": count, "parts": len(sizes), "sent_bytes": sum(sizes)}


def some_edges(edges: Path, count: int) -> Iterator[list[bytes]]:
    size = edges.stat().st_size
    with edges.open("rb") as file:
        for i in range(count):
            file.seek(size * i // count)
            if i > 0:
                file.readline()
            if line := file.readline():
                yield line.rstrip(b"\n").split(b"\t")


def answer_alike(ours: reach.Index, local: reach.Index, edges: Path) -> bool:
    sample = list(some_edges(edges, 10_000))
    names = [name for edge in sample for name in edge]
    choices = random.Random(1).choices
    pairs = sample + [choices(names, k=2) for _ in range(100_000)]
    sources, targets = map(list, zip(*pairs))
    return (len(ours) == len(local) and ours.info.components == local.info.components
            and ours.reaches(sources, targets).tolist() == local.reaches(sources, targets).tolist()
            and all(set(ours.descendants(name)) == set(local.descendants(name))
                    for name in choices(names, k=10)))


def main(edges: str, local: str, folder: str, workers: str, memory: str) -> None:
    index = Path(folder) / "dask.reach"
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    cluster = context.Process(target=serve, args=(theirs, folder, int(workers), int(memory)))
    cluster.start()
    theirs.close()
    with ours, Client(ours.recv(), timeout=120) as client:
        client.wait_for_workers(int(workers))
        figures = build(client, Path(edges), index)
    cluster.join()
    if not answer_alike(reach.open(index), reach.open(local), Path(edges)):
        sys.exit("the index from Dask answers unlike the local one")
    print(*(f"{name}={value}" for name, value in figures.items()))


if __name__ == "__main__":
    main(*sys.argv[1:])
