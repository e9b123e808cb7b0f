"""What every part of the benchmark works with: the options, the programs and the folders."""
import argparse
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .processes import Command, Figures, Outcome, parse_figures, run


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@dataclass
class Release:
    """The build folder of some release of reach, with its `reach` and its `reach_bench`."""
    folder: Path

    def reach(self, *words: str | int | Path) -> Command:
        return [self.folder / "reach", *words]

    def instrument(self, *words: str | int | Path) -> Command:
        return [self.folder / "reach_bench", *words]

    def measure(self, *words: str | int | Path) -> Figures:
        return parse_figures(run(self.instrument(*words)).output)

    def build(self, edges: Path | str, index: Path, *options: str | int, **how: Any) -> Outcome:
        """Runs `reach build`. The keyword arguments are those of `processes.run`."""
        return run(self.reach("build", edges, "-o", index, *options), **how)


class Bench(argparse.Namespace):
    """The options of bench/run, which --help describes, and what `set_up` derives from them."""
    data: list[Path]
    repository: Path | None
    graphs: list[str]
    methods: list[str]
    rows: list[str]
    thorough: bool
    scale: float
    pairs: int
    seconds: float
    time_limit: float
    memory_limit: int
    retry: bool
    work: Path  # For files that are slow to make and the same in every run.
    scratch: Path  # Emptied after each part.
    ours: Release
    peers: dict[str, Path]
    releases: dict[str, Release]  # The peers that are other releases of reach.

    def index_of(self, edges: Path, *options: str | int, name: str = "index") -> Path:
        """Builds an index in the scratch folder. The next index of that name replaces it."""
        index = self.scratch / f"{name}.reach"
        self.ours.build(edges, index, *options)
        return index

    def written(self, name: str, lines: Iterable[object]) -> Path:
        """A file in the scratch folder with these lines."""
        (self.scratch / name).write_text("".join(f"{line}\n" for line in lines))
        return self.scratch / name

    def drawn_pairs(self, kind: str, graph: Path, count: int) -> Path:
        """A file of "positive" or "uniform" pairs of a graph of integers, with their answers."""
        run(self.ours.instrument("uniform", graph, count, *["positive"] * (kind == "positive")),
            output=self.scratch / kind)
        return self.scratch / kind

    def cached_output(self, name: str, command: Command) -> Path:
        """A file in the work folder with the output of `command`, which runs only once."""
        path = self.work / name
        if not path.exists():
            note(f"making {path}")
            run(command, output=self.scratch / name)
            (self.scratch / name).rename(path)
        return path
