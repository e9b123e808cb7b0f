#!/usr/bin/env python3
"""Checks the structure of the source: layers.py [BUILD_FOLDER]

In libreach, a layer uses only itself and the layers before it. Includes show most uses. A call
through a public header shows only in the symbols of the compiled objects, so those are checked too
if a build folder is given.
"""
import json
import re
import subprocess
import sys
from collections import defaultdict
from itertools import chain
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = ROOT / "libreach"

LAYERS = ["reach", "format", "base", "os", "external", "store", "input", "names", "graph",
          "condense", "labels", "methods", "compat", "view", "questions", "verify", "api",
          "bindings"]
BUILDING = re.compile(r"(^|/)(building|external|input|condense|verify)/")
SYSTEM_HEADER = re.compile(
    r"sys/.*|linux/.*|csignal|(unistd|fcntl|poll|sched|signal|pthread|termios|dlfcn|dirent)\.h")
TYPE = re.compile(r"^(?:struct|class|enum class|enum) (?:alignas\(\w+\) )?(\w+) (?:[{:]|final)",
                  re.MULTILINE)
MOST_FILES = 40


def includes(file: Path, brackets: str = '""') -> list[str]:
    pattern = f"^#\\s*include {brackets[0]}(.*?){brackets[1]}"
    return re.findall(pattern, file.read_text(), re.MULTILINE)


def sources(*folders: str) -> list[Path]:
    return sorted(file for folder in folders for file in (ROOT / folder).rglob("*")
                  if file.suffix in (".cpp", ".hpp", ".c", ".h", ".py"))


def name_of(file: Path) -> str:
    """The name by which other sources include a file."""
    top = next(top for top in (LIBRARY / "include", LIBRARY, ROOT) if top in file.parents)
    return file.relative_to(top).as_posix()


def rank(name: str) -> int:
    layer = name.split("/")[0]
    return LAYERS.index(layer) if layer in LAYERS else -1


def method_of(name: str) -> str | None:
    parts = name.split("/")
    in_method = parts[0] == "methods" and len(parts) > 2 and parts[1] != "building"
    return parts[1] if in_method else None


def include_faults() -> Iterator[str]:
    for file in sources("format", "libreach"):
        name = name_of(file)
        answers = not BUILDING.search(name) and rank(name) < LAYERS.index("api")
        for included in includes(file):
            if rank(included) > rank(name):
                yield f"{name}: includes {included}, of a later layer"
            elif method_of(included) not in (None, method_of(name)) and "compat/" not in name:
                yield f"{name}: includes {included}; move what methods share to labels/"
            elif answers and BUILDING.search(included):
                yield f"{name}: includes {included}, which only reach::builder has"
    for file in sources("libreach", "tools"):
        for header in filter(SYSTEM_HEADER.fullmatch, includes(file, "<>")):
            # PostgreSQL's extension is in C, and cannot call os/.
            if LIBRARY / "os" not in file.parents and file.suffix != ".c":
                yield f"{name_of(file)}: includes <{header}>, but system calls go in os/"


def symbol_faults(build: Path) -> Iterator[str]:
    symbols: dict[str, dict[str, str]] = {"T": {}, "U": {}}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if source.suffix == ".cxx":  # A unity source stands for the folder that it includes.
            source = Path(next(iter(includes(source)), source))
        compiled = Path(entry["directory"], entry["command"].split(" -o ")[1].split()[0])
        if LIBRARY not in source.parents or not compiled.exists():
            continue
        name = name_of(source.parent)
        listing = subprocess.check_output(["nm", "-g", "--demangle", compiled], text=True)
        for kind, symbol in re.findall(r"^.{16} ([TDRBU]) (.*)$", listing, re.MULTILINE):
            known = symbols["U" if kind == "U" else "T"]
            known[symbol] = min(known.get(symbol, name), name, key=rank)
    for symbol, user in symbols["U"].items():
        if rank(owner := symbols["T"].get(symbol, user)) > rank(user):
            yield f"{user}/ uses {symbol}, of the later layer {owner}/"


def naming_faults() -> Iterator[str]:
    places = defaultdict(list)
    for file in sources("format", "libreach", "tools"):
        # Each method has its constants in a tuning.hpp.
        if file.suffix == ".hpp" and file.name != "tuning.hpp":
            places[f"the header {file.name}"].append(name_of(file))
        for name in set(TYPE.findall(file.read_text())):
            places[f"the type {name}"].append(name_of(file))
    for what, files in places.items():
        if len(files) > 1:
            yield f"{what} is in each of {', '.join(files)}; give each its own name"


def size_faults() -> Iterator[str]:
    folders = [file.parent for file in sources("format", "libreach", "tools", "bench", "tests")]
    for folder in sorted(set(folders)):
        if folders.count(folder) > MOST_FILES:
            yield f"{folder.relative_to(ROOT)}/ has over {MOST_FILES} source files; split it"


if __name__ == "__main__":
    checks = [include_faults(), naming_faults(), size_faults()]
    checks += [symbol_faults(Path(build)) for build in sys.argv[1:]]
    sys.exit("\n".join(chain(*checks)) or 0)
