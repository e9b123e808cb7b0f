#!/usr/bin/python3
"""Writes the golden files that are missing, and never changes one that exists.

    tests/golden/add.py build/reach
"""
import re
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).parent

# Every method is written with each kind of names, which is a column of answers.tsv. So a new way to
# store names needs a new column there, and nothing here.
#
# The variants have dense names, and options that give a file other sections or other records.
DEFAULT_METHOD_VARIANTS = {
    "hybrid.labels": "--hubs all --landmarks 0",
    "hybrid.search": "--hubs 2 --landmarks 1",
    "hybrid.search-lists": "--hubs 2 --landmarks 1 --lean",
    "hybrid.lists": "--landmarks 0",
    "hybrid.places": "",
}
STORED_GRAPH_VARIANTS = {
    "hybrid.lean": "--lean",
    "hybrid.relations": "--relation 3 --via a --via a,b",
}
OTHER_METHOD_VARIANTS = {
    "ferrari-l.tight": "--k 1 --seeds 0",
    "grail.exceptions": "--exceptions yes --d 1",
    "oreach.hubs": "--fallback hubs --k 1 --d 1",
    "oreach.search": "--k 1 --d 1",
}
VARIANTS = DEFAULT_METHOD_VARIANTS | STORED_GRAPH_VARIANTS | OTHER_METHOD_VARIANTS


def folder_for(reach):
    """That of the format that the command writes."""
    release = subprocess.check_output([reach, "--version"], text=True)
    version = re.search(r"index format (\d+)", release)[1]
    return FOLDER if version == "1" else FOLDER / f"v{version}"


def methods(reach):
    """The command lists them when it is asked for one that it lacks."""
    refusal = subprocess.run([reach, "build", "-", "-o", "unused", "--method", "?"],
                             stdin=subprocess.DEVNULL, capture_output=True, text=True).stderr
    return re.search(r"there are (.*)", refusal)[1].split(", ")


def main(reach):
    headings, *rows = (line.split() for line in (FOLDER / "answers.tsv").open(encoding="utf-8"))
    edges = [line.split() for line in (FOLDER / "edges.txt").open()]
    kinds = headings[:-1]
    wanted = [(kind, method, "") for kind in kinds for method in methods(reach)]
    wanted += [("dense", variant, options) for variant, options in VARIANTS.items()]
    folder = folder_for(reach)
    folder.mkdir(exist_ok=True)
    for kind, variant, options in wanted:
        path = folder / f"{kind}.{variant}.reach"
        if path.exists():
            continue
        name = {row[0]: row[kinds.index(kind)] for row in rows}
        ends = [f"\t{letter}\n" for letter in "abac"] if "--relation" in options else ["\n"]
        text = "".join(f"{name[tail]}\t{name[head]}{ends[i % len(ends)]}"
                       for i, (tail, head) in enumerate(edges))
        method = variant.split(".")[0]
        subprocess.run([reach, "build", "-", "-o", path, "--method", method, *options.split()],
                       input=text.encode(), check=True)


if __name__ == "__main__":
    main(sys.argv[1])
