"""The graphs, and their preparation as cases."""
import gzip
import math
import re
import shutil
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from .bench import Bench, note
from .processes import Failure, parse_figures, run

KINDS = ("positive", "negative")
PAIRS = 100_000


@dataclass(frozen=True)
class Shape:
    name: str
    ids: int
    degree: int

    def scaled(self, scale: float) -> "Shape":
        ids = max(64, round(self.ids * scale))
        if self.name in ("kron", "web"):
            ids = 2 ** round(math.log2(ids))
        return replace(self, ids=ids)

    @property
    def words(self) -> tuple[str, int, int]:
        return self.name, self.ids, self.degree

    def __str__(self) -> str:
        return "-".join(map(str, self.words))

    def write(self, bench: Bench, *, urls: bool = False) -> Path:
        path = bench.scratch / ("urls.txt" if urls else "edges.txt")
        run(bench.instrument("generate", *self.words, *(["urls"] if urls else [])), output=path)
        return path

    def uniform_pairs(self, bench: Bench, edges: Path, count: int) -> Path:
        return bench.kept(f"uniform-{self}-{count}.txt", bench.instrument("uniform", edges, count))


# A real graph is given by its file's name, to which .gz may be added.
GRAPHS: dict[str, str | Shape] = {
    "arxiv": "arXiv_sub_6000-1.gra",
    "go": "go_sub_6793.gra",
    "pubmed": "pubmed_sub_9000-1.gra",
    "human": "human_dag_uniq.gra",
    "kegg": "kegg_dag_uniq.gra",
    "citeseer": "citeseer.scc.gra",
    "uniprot": "uniprotenc_22m.scc.gra",
    "web": Shape("web", 2**22, 8),
    "kron": Shape("kron", 2**18, 16),
    "random-2": Shape("random", 10**6, 2),
    "citation": Shape("citation", 10**6, 5),
    "random-5": Shape("random", 10**6, 5),
    "deep": Shape("deep", 10**6, 3),
    "random-8": Shape("random", 10**6, 8),
}


@dataclass
class Case:
    """A condensed graph with its positive and its negative pairs."""
    name: str
    folder: Path

    @property
    def graph(self) -> Path:
        return self.folder / "graph.gra"

    @property
    def pairs(self) -> dict[str, Path]:
        return {kind: self.folder / f"{kind}.txt" for kind in KINDS}

    @property
    def counts(self) -> dict[str, float]:
        return parse_figures((self.folder / "facts").read_text(), "vertices", "edges")


def source_of(bench: Bench, name: str) -> Shape | Path | None:
    """What a word of --graphs stands for; None for a real graph that is not at hand."""
    known = GRAPHS.get(name)
    if isinstance(known, Shape):
        return known.scaled(bench.scale)
    if known:
        files = [bench.data / (known + ending) for ending in ("", ".gz")] if bench.data else []
        return next((file for file in files if file.is_file()), None)
    if match := re.fullmatch(r"([a-z]+):(\d+):(\d+)", name):
        return Shape(match[1], int(match[2]), int(match[3]))
    if Path(name).is_file():
        return Path(name)
    raise Failure(f"'{name}' is no file, no SHAPE:IDS:DEGREE and none of {', '.join(GRAPHS)}")


def prepare(bench: Bench, source: Shape | Path, folder: Path) -> None:
    note(f"making {folder}")
    if isinstance(source, Shape):
        edges = source.write(bench)
    elif source.suffix == ".gz":
        edges = bench.scratch / "edges.txt"
        with gzip.open(source) as packed, edges.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
    else:
        edges = source
    unfinished = bench.scratch / "case"
    facts = run(bench.instrument("prepare", edges, unfinished, bench.pairs)).output
    (unfinished / "facts").write_text(facts)
    folder.parent.mkdir(exist_ok=True)
    unfinished.rename(folder)


def cases(bench: Bench, names: Iterable[str]) -> Iterator[Case]:
    for name in names:
        source = source_of(bench, name)
        if source is None:
            note(f"{name}: skipped; pass --data with a folder that has {GRAPHS[name]}")
            continue
        # The folder's name has all that its content depends on.
        if isinstance(source, Shape):
            key = name if source == GRAPHS.get(name) else str(source)
        elif name in GRAPHS:
            key = name
        else:
            name, key = source.name, f"{source.name}-{zlib.crc32(source.read_bytes()):08x}"
        folder = bench.work / "cases" / (key if bench.pairs == PAIRS else f"{key}-{bench.pairs}")
        if not folder.exists():
            prepare(bench, source, folder)
        yield Case(name, folder)
