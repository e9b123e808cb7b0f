#!/usr/bin/env python3
"""Fails on an include that points the wrong way in libreach, or a system call outside os/."""
import re
import sys
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = ROOT / "libreach"

# A layer includes only itself and those before it.
LAYERS = ["reach", "format", "base", "os", "external", "store", "input", "names", "graph",
          "condense", "labels", "methods", "compat", "view", "questions", "verify", "api",
          "bindings"]
SYSTEM_HEADER = re.compile(
    r"sys/.*|linux/.*|csignal|(unistd|fcntl|poll|sched|signal|pthread|termios|dlfcn|dirent)\.h")


def includes(file: Path, brackets: str = '""') -> list[str]:
    pattern = f"^#\\s*include {brackets[0]}(.*?){brackets[1]}"
    return re.findall(pattern, file.read_text(), re.MULTILINE)


def sources(folder: Path) -> list[Path]:
    return sorted(file for file in folder.rglob("*") if file.suffix in (".cpp", ".hpp", ".h"))


def method_of(name: str) -> str | None:
    parts = name.split("/")
    in_method = parts[0] == "methods" and len(parts) > 2 and parts[1] != "building"
    return parts[1] if in_method else None


def builds(name: str) -> bool:
    """Whether a header belongs to the library that builds, or includes one that does."""
    if "/building/" in name or name.startswith(("external/", "input/")):
        return True
    return (LIBRARY / name).exists() and any(builds(each) for each in includes(LIBRARY / name))


def faults_of(name: str, included: str) -> Iterator[str]:
    layer, other = name.split("/")[0], included.split("/")[0]
    if other in LAYERS and LAYERS.index(other) > LAYERS.index(layer):
        yield f"{layer}/ comes before {other}/"
    elif method_of(included) not in (None, method_of(name)) and name != "methods/answerer.cpp":
        yield "only a method itself includes its files; move what is shared to labels/"
    elif layer in ("names", "graph", "labels", "methods", "view", "questions") and "/building/" not in name:
        if builds(included):
            yield "what answers includes nothing that builds"


def faults() -> Iterator[str]:
    for top, folder in ((ROOT, "format"), (LIBRARY / "include", ""), (LIBRARY, "")):
        for file in sources(top / folder):
            name = file.relative_to(top).as_posix()
            for included in [] if name.startswith("include/") else includes(file):
                for fault in faults_of(name, included):
                    yield f"{file.relative_to(ROOT)}: includes {included}, but {fault}"
    for file in sources(LIBRARY) + sources(ROOT / "tools"):
        for header in filter(SYSTEM_HEADER.fullmatch, includes(file, "<>")):
            if LIBRARY / "os" not in file.parents:
                yield f"{file.relative_to(ROOT)}: includes <{header}>, but system calls go in os/"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
