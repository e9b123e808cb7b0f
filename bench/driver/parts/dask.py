"""What a build on a Dask cluster leaves to the calling process, beside a local build."""
import contextlib
import csv
import multiprocessing
import random
import time
from collections.abc import Iterator
from importlib import import_module
from logging import ERROR
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ..bench import Bench
from ..disk import load_into_cache
from ..graphs import text_graphs
from ..processes import THREADS, Failure
from ..report import Rows, one_table
from ..timing import timed

WORKERS = max(2, THREADS)


def serve(caller: Connection, folder: str, memory: int) -> None:
    """Sends the scheduler's address, and keeps the cluster until the caller hangs up."""
    from distributed import Nanny, Scheduler, SpecCluster

    # Even without a dashboard each process serves health pages, by default on every interface.
    loopback = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    scheduler = {"cls": Scheduler, "options": loopback | {"port": 0}}
    limits = {"nthreads": 1, "memory_limit": memory, "local_directory": folder}
    worker = {"cls": Nanny, "options": loopback | limits | {"silence_logs": ERROR}}
    workers = dict.fromkeys(range(WORKERS), worker)
    with SpecCluster(workers, scheduler, silence_logs=ERROR) as cluster:
        caller.send(cluster.scheduler_address)
        caller.poll(None)


@contextlib.contextmanager
def cluster_client(bench: Bench) -> Iterator[Any]:
    """The scheduler has its own process, so that its processor time is not the caller's."""
    from distributed import Client

    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    cluster = context.Process(
        target=serve, args=(theirs, str(bench.scratch), bench.memory_limit // WORKERS))
    cluster.start()
    theirs.close()
    try:
        with ours, Client(ours.recv(), timeout=120) as client:
            client.wait_for_workers(WORKERS)
            for run_remotely in (client.run, client.run_on_scheduler):  # Imports are not timed.
                run_remotely(lambda: import_module("reach.dask").__name__)
            yield client
    finally:
        cluster.join()


def cluster_counters(client: Any) -> list[float]:
    """The processor seconds of the workers and the scheduler, and the bytes that workers sent."""
    sent = client.run(lambda dask_worker: dask_worker.transfer_outgoing_bytes_total)
    return [sum(client.run(lambda: time.process_time()).values()),
            client.run_on_scheduler(lambda: time.process_time()), sum(sent.values())]


def answer_alike(ours: Any, local: Any, edges: Path) -> bool:
    """Compares two indexes on 10,000 edges, on 100,000 pairs and on ten listings."""
    with edges.open("rb") as file:
        lines = []
        for offset in range(0, edges.stat().st_size, edges.stat().st_size // 10_000 + 1):
            file.seek(offset)
            file.readline()  # Skips the rest of a line.
            lines.append(file.readline())
    sample = [line.rstrip(b"\n").split(b"\t")[:2] for line in lines if line]
    names, choices = [name for edge in sample for name in edge], random.Random(1).choices
    sources, targets = map(list, zip(*sample, *(choices(names, k=2) for _ in range(100_000))))
    return (len(ours) == len(local) and ours.info.components == local.info.components
            and ours.reaches(sources, targets).tolist() == local.reaches(sources, targets).tolist()
            and all(set(ours.descendants(name)) == set(local.descendants(name))
                    for name in choices(names, k=10)))


def measure(bench: Bench) -> Rows:
    import dask.dataframe as dd
    import reach.dask

    for name, edges in text_graphs(bench, *bench.graphs):
        load_into_cache(edges)
        local = bench.ours.build(edges, bench.scratch / "local.reach")
        with cluster_client(bench) as client:
            frame = dd.read_csv(edges, sep="\t", names=["source", "target"], usecols=[0, 1],
                                dtype=str, na_filter=False, quoting=csv.QUOTE_NONE,
                                blocksize="64MB")
            before = cluster_counters(client)
            build = timed(lambda: reach.dask.build(frame, bench.scratch / "dask.reach"))
            workers, scheduler, sent = (a - b for a, b in zip(cluster_counters(client), before))
        if not answer_alike(build.value, reach.open(bench.scratch / "local.reach"), edges):
            raise Failure("the index from Dask answers unlike the local index")
        yield name, {"Edges": build.value.info.edges, "Parts": frame.npartitions,
                     "Local": local.processor, "Caller": build.processor,
                     "÷ local": build.processor / local.processor, "Workers": workers,
                     "Scheduler": scheduler, "Sent, bytes an edge": sent / build.value.info.edges,
                     "Elapsed, local / Dask": [local.elapsed, build.elapsed]}


describe = one_table("Builds on Dask", "Seconds of processor time, except in the last two columns. "
                     "Local is `reach build` from the same text.")
