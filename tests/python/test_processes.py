import multiprocessing
import os
import pickle
import threading
from pathlib import Path

import pytest

import reach


def ask(index):
    mapped = [line.split()[4] for line in Path("/proc/self/maps").read_text().splitlines()
              if line.endswith(index.file)]
    return index.reaches("a", ["d", "e"]).tolist(), set(map(int, mapped))


def test_a_child_that_is_forked_while_a_thread_reads_info_can_read_it(index, monkeypatch):
    entered, forked = threading.Event(), threading.Event()

    def slow_info(**fields):
        if not entered.is_set():
            entered.set()
            forked.wait()
        return reach.Info(**fields)

    monkeypatch.setattr(reach._index, "Info", slow_info)
    thread = threading.Thread(target=lambda: reach.open("g.reach").info)
    thread.start()
    entered.wait()
    child = multiprocessing.get_context("fork").Process(target=lambda: reach.open("g.reach").info)
    child.start()
    forked.set()
    thread.join()
    child.join(60)
    child.kill()
    assert child.exitcode == 0


def test_a_pickle_holds_the_path_and_not_the_file(index, monkeypatch):
    pickled = pickle.dumps(index)
    assert len(pickled) < len(index.file) + 100
    monkeypatch.chdir("/")
    assert pickle.loads(pickled).reaches("a", "d")


def test_a_different_file_at_the_path_is_an_error_and_an_equal_one_is_not(index):
    pickled = pickle.dumps(index)
    content = Path("g.reach").read_bytes()
    reach.build([("a", "d")], "g.reach")
    with pytest.raises(reach.ReplacedError, match="g.reach: is a different index"):
        pickle.loads(pickled)
    os.remove("g.reach")
    with pytest.raises(FileNotFoundError):
        pickle.loads(pickled)
    Path("g.reach").write_bytes(content)
    assert pickle.loads(pickled).reaches("a", "d")


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_pool_maps_the_one_file_and_reports_another_instead_of_hanging(index, start):
    with multiprocessing.get_context(start).Pool(2) as pool:
        expected = [True, False], {os.stat("g.reach").st_ino}
        assert pool.map_async(ask, [index] * 4).get(120) == [expected] * 4
        reach.build([("a", "d")], "g.reach")
        with pytest.raises(reach.ReplacedError):
            pool.map_async(ask, [index]).get(120)
