"""pip, offline, in virtual environments that see the system's packages.

The library is compiled once, without optimization: pip keeps the wheel that it builds from a git
commit, and the second route takes that one.
"""

import re
import sys
import tarfile
import zipfile
from pathlib import Path

from routes import VERSION, sh

OFFLINE = "--no-build-isolation --no-index"
USE = """
import importlib.metadata, reach, sys
index = reach.build([("a", "b"), ("b", "c")], "g.reach")
print(index.reaches(["a", "c"], "b"), index.path("a", "c"), reach.__file__.startswith(sys.prefix),
      reach.__version__, importlib.metadata.version("reach"), "dask" in sys.modules)
import sqlite3
connection = sqlite3.connect(":memory:")
reach.sqlite.load(connection)
assert connection.execute("SELECT reaches('g.reach', 'a', 'c')").fetchall() == [(1,)]
"""


def install(folder, what):
    # Without its own pip, an environment takes no time to make, and sees the system's.
    sh(f"{sys.executable} -m venv --system-site-packages --without-pip {folder}")
    sh(f"{folder}/bin/python -m pip install {OFFLINE} '{what}'")
    Path("use.py").write_text(USE)
    assert sh(f"{folder}/bin/python use.py") == (
        f"[ True False] ['a', 'b', 'c'] True {VERSION} {VERSION} False\n")
    assert sh(f"{folder}/bin/reach query g.reach a c") == "yes\n"
    assert Path(folder, "bin/reach").read_bytes().startswith(b"\x7fELF")


def test_pip_installs_from_git_and_from_a_wheel(repository, tmp_path, monkeypatch):
    monkeypatch.setenv("CMAKE_ARGS", "-DCMAKE_BUILD_TYPE=None")
    monkeypatch.setenv("PIP_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.delenv("PIP_NO_CACHE_DIR", raising=False)
    url = f"git+file://{repository}@{sh(f'git -C {repository} rev-parse HEAD').strip()}"
    install("from-git", url)

    (wheel,) = Path("cache").rglob(f"reach-{VERSION}-cp*-linux_*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert {"reach/py.typed", "reach/_native.pyi", "reach/reach_sqlite.so"} <= set(names)
    assert all(name.startswith(("reach/", "reach-")) for name in names)
    metadata = zipfile.ZipFile(wheel).read(f"reach-{VERSION}.dist-info/METADATA").decode()
    assert re.search(r"^Requires-Dist: pyarrow.*extra == .dask.", metadata, flags=re.M)
    install("from-wheel", wheel)


def test_a_source_distribution_has_all_that_the_build_reads(repository):
    sh(f"git clone -q {repository} clone && cd clone && {sys.executable} -c "
       "'import setuptools.build_meta as backend; backend.build_sdist(\"..\")'")
    with tarfile.open(f"reach-{VERSION}.tar.gz") as archive:
        packed = {name.partition("/")[2] for name in archive.getnames()}
    needed = sh("git -C clone ls-files pyproject.toml CMakeLists.txt format libreach tools")
    assert set(needed.split()) <= packed
