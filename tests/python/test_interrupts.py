"""Long calls release the GIL and stop at Ctrl-C.

Ctrl-C comes from another thread, which can run only if the call has released the GIL.
"""

import concurrent.futures
import contextlib
import os
import signal
import threading
import time

import numpy as np
import pytest

import reach


@contextlib.contextmanager
def interrupted():
    """Expects a call that would take far longer than the limit to end soon after Ctrl-C."""
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's & ignores it.
    start = time.process_time()
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert time.process_time() - start < 5


def random_dag(vertices, edges):
    return np.sort(np.random.default_rng(0).integers(vertices, size=(edges, 2)))


@pytest.mark.parametrize("names", [int, str])
def test_a_batch_ends_at_ctrl_c(names):
    index = reach.build(random_dag(1000, 9000), "g.reach")
    vertex = np.array(names(500), dtype=None if names is int else object)
    many = np.broadcast_to(vertex, 4 * 10**9)  # Only the answers that are written take memory.
    with interrupted():
        index.reaches(many, 900)
    assert index.reaches(500, 500)


@pytest.mark.parametrize("limits", [{}, {"max_depth": 10**6}], ids=str)
def test_a_batch_of_slow_searches_ends_at_ctrl_c(limits):
    chain = np.arange(200_000)
    edges = [(chain[:-1], chain[1:], np.zeros_like(chain[1:])), (0, 2, "other")]
    index = reach.build(edges, "g.reach", relation=True).via(0)  # This set has no labels.
    assert index.reaches(0, chain[-1], **limits)
    with interrupted():
        index.reaches(np.zeros(10**5, int), chain[-1], **limits)


def test_a_build_ends_at_ctrl_c_and_leaves_nothing():
    edges = random_dag(10**6, 8 * 10**6)
    with interrupted():
        reach.build(edges, "g.reach", method_options={"hubs": "all"}, memory="1G")
    assert os.listdir() == []


def test_threads_share_an_index():
    index = reach.build((range(999), range(1, 1000)), "g.reach")

    def agrees(seed):
        sources, targets = np.random.default_rng(seed).integers(1000, size=(2, 100_000))
        return ((index.reaches(sources, targets.tolist()) == (sources <= targets)).all()
                and index.descendants(seed) == list(range(seed + 1, 1000)))

    with concurrent.futures.ThreadPoolExecutor(4) as threads:
        assert all(threads.map(agrees, range(12)))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_question_for_each_row_ends_at_ctrl_c(threads):
    chain = np.arange(50_000)
    edges = [(chain[:-1], chain[1:], np.zeros_like(chain[1:])), (0, 2, "other")]
    index = reach.build(edges, "g.reach", relation=True).via(0)
    with interrupted():
        index.count(np.tile(chain, 20), threads=threads)


def test_an_expression_ends_at_ctrl_c():
    index = reach.build((range(199_999), range(1, 200_000)), "g.reach")
    with interrupted():
        index.select(" | ".join(f"from({start}, avoid=199999)" for start in range(20_000)))
