import pytest

import reach


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def index():
    """a -> b <-> c -> d, and e apart."""
    edges = [("a", "b"), ("b", "c"), ("c", "b"), ("c", "d")]
    return reach.build(edges, "g.reach", vertices=["e"])
