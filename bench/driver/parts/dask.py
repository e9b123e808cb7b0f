"""What a build on a Dask cluster leaves to the calling process, beside a local build."""
import contextlib
import csv
import multiprocessing
import re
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
from ..report import Row, Rows, one_table
from ..timing import timed

WORKERS = max(2, THREADS)
# The stages that take the graph in and store it. All others find components or labels.
STORING_STAGES = "fetching|reading|numbering vertices|the edges|the names|runs|publishing"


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


def timed_build(client: Any, edges: Any, index: Path) -> Row:
    import reach.dask

    marks = [("fetching", time.process_time())]
    before = cluster_counters(client)
    build = timed(lambda: reach.dask.build(edges, index, on_progress=lambda progress: marks.append(
        (progress.stage, time.process_time()))))
    workers, scheduler, sent = (a - b for a, b in zip(cluster_counters(client), before))
    storing = sum(end - start for (stage, start), (_, end) in zip(marks, marks[1:])
                  if re.search(STORING_STAGES, stage))
    return {"Caller": build.processor, "Caller, but for components and labels": storing,
            "Workers": workers, "Scheduler": scheduler, "Elapsed": build.elapsed,
            "Sent, bytes an edge": sent / build.value.info.edges}


def measure(bench: Bench) -> Rows:
    import dask.dataframe as dd
    import reach

    ours, theirs = bench.scratch / "dask.reach", bench.scratch / "local.reach"
    for name, edges in text_graphs(bench, *bench.graphs):
        load_into_cache(edges)
        local = bench.ours.build(edges, theirs)
        yield f"{name}, local", {"Caller": local.processor, "Elapsed": local.elapsed}
        frame = dd.read_csv(edges, sep="\t", names=["source", "target"], usecols=[0, 1], dtype=str,
                            na_filter=False, quoting=csv.QUOTE_NONE, blocksize="64MB")
        for kind, source in (("path", edges), ("frame", frame)):
            with cluster_client(bench) as client:
                row = timed_build(client, source, ours)
            if source is frame and reach.open(ours).info.edges != reach.open(theirs).info.edges:
                reach.build(theirs, theirs)  # Like a frame, an index counts no repeated edge.
            if reach.open(ours).info.checksum != reach.open(theirs).info.checksum:
                raise Failure(f"the index from a {kind} differs from the local index")
            yield f"{name}, from a {kind}", row


describe = one_table("Builds on Dask", "Seconds, of processor time unless they are elapsed. Local "
                     "is `reach build` from the same text.")
