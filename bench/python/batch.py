"""Times Python's batch over integer arrays against the C++ batch, on uniform pairs.

    PYTHONPATH=build/python /usr/bin/python3 bench/python/batch.py EDGES...

Each file's vertices must be the integers from 0 up.
"""

import argparse
import ctypes
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import reach

ROUNDS = 15


def measure(index: reach.Index, baseline: ctypes.CDLL, count: int) -> tuple[float, float]:
    """The best nanoseconds a pair, of C++ and of Python."""
    sources, targets = np.random.default_rng(0).integers(len(index), size=(2, count))
    handle = ctypes.c_void_p(baseline.open_index(index.file.encode()))

    def in_cpp() -> NDArray[np.bool_]:
        answers = np.empty(count, dtype=bool)
        baseline.find_and_answer(handle, sources.ctypes, targets.ctypes, ctypes.c_size_t(count),
                                 answers.ctypes)
        return answers

    def in_python() -> NDArray[np.bool_]:
        answers: NDArray[np.bool_] = index.reaches(sources, targets)
        return answers

    if not np.array_equal(in_cpp(), in_python()):
        sys.exit("Python and C++ disagree")
    rounds = [[timeit.timeit(call, timer=time.process_time, number=1)
               for call in (in_cpp, in_python)] for _ in range(ROUNDS)]
    baseline.close_index(handle)
    cpp, python = np.min(rounds, axis=0) / count * 1e9
    return cpp, python


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("edges", nargs="+", type=Path)
    parser.add_argument("--pairs", type=int, default=1_000_000)
    parser.add_argument("--build", type=Path, default="build", help="CMake's build folder")
    arguments = parser.parse_args()
    baseline = ctypes.CDLL(str(arguments.build / "bench/libreach_batch_baseline.so"))
    baseline.open_index.restype = ctypes.c_void_p

    print("| Graph | C++, ns a pair | Python | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for edges in arguments.edges:
            index = reach.build(edges, Path(folder, "graph.reach"))
            cpp, python = measure(index, baseline, arguments.pairs)
            print(f"| {edges.name} | {cpp:.1f} | {python:.1f} | {python / cpp:.2f} |")


if __name__ == "__main__":
    main()
