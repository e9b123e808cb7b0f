"""What setuptools needs to build the module and the command with CMake. pyproject.toml names these.

CMAKE_ARGS in the environment goes to CMake's configure step. REACH_WHEEL_BUILD names a build folder
to keep, so that a wheel for another Python compiles only the module.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[3]
VERSION = re.findall(r"project\(reach VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


def sources() -> list[str]:
    """All that CMake reads, so that a source distribution has it."""
    files = [ROOT / "CMakeLists.txt"]
    for folder in ("format", "libreach", "tools"):
        files += ROOT.glob(f"{folder}/**/*")
    return sorted(str(file.relative_to(ROOT)) for file in files
                  if file.is_file() and not re.search(r"__pycache__|\.egg-info", str(file)))


def pybind11_arguments() -> list[str]:
    """Points to the pybind11 that pip installed. Without one, CMake finds the system's."""
    try:
        import pybind11
    except ImportError:
        return []
    return [f"-Dpybind11_DIR={pybind11.get_cmake_dir()}"]


def compile_in(folder: Path) -> None:
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    subprocess.run(
        ["cmake", "-S", ROOT, "-B", folder, "-U*Python*", "-Upybind11*", "-DREACH_PYTHON=ON",
         "-DREACH_INSTALL=OFF", "-DBUILD_TESTING=OFF", f"-DPython_EXECUTABLE={sys.executable}",
         *pybind11_arguments(), *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
        check=True)
    subprocess.run(["cmake", "--build", folder, "--parallel", jobs,
                    "--target", "reach_python", "reach_command"], check=True)


class Build(build):
    """Declares the module, which pyproject.toml cannot do before setuptools 74."""

    build_base: str

    def finalize_options(self) -> None:
        self.distribution.ext_modules = [Extension("reach._native", sources())]
        if self.build_base == "build":
            self.build_base = "build-wheel"  # build/ is CMake's.
        super().finalize_options()


class BuildExtension(build_ext):
    """Compiles the library, the module, the SQL extensions and the command."""

    def build_extension(self, extension: Extension) -> None:
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(os.environ.get("REACH_WHEEL_BUILD", temporary))
            compile_in(folder)
            shutil.copy(folder / "python/reach" / target.name, target)
            for name in ("reach_sqlite.so", "reach.duckdb_extension"):
                target.with_name(name).unlink(missing_ok=True)  # An earlier build's.
                if (folder / name).exists():
                    shutil.copy(folder / name, target.parent)
            # The binary itself goes on PATH: a launcher in Python would take longer than a query.
            # setuptools reads a script as text, so the binary is data.
            self.mkpath(self.build_temp)
            command = shutil.copy(folder / "reach", self.build_temp)
            self.distribution.data_files = [("bin", [str(command)])]
