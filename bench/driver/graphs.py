"""The graphs, and their preparation as cases."""
import math
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from .bench import Bench, note
from .processes import Command, Failure, Figures, parse_figures, pipeline, run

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


# The headline. Each graph is a file in a folder of --data, with one of the endings below.
HARDER = ["circuit-netcard", "subway-week", "cit-hepth", "mozilla-commits"]
REAL = ["ncbi-taxonomy", "go-relations", "git-commits", "git-objects", "debian-packages", *HARDER]
ENDINGS = [kind + packing for kind in (".tsv", ".gra") for packing in ("", ".zst", ".gz")]

# The graphs of the literature, with the names that GRAIL distributes them under.
PAPERS = {
    "arxiv": "arXiv_sub_6000-1",
    "go": "go_sub_6793",
    "pubmed": "pubmed_sub_9000-1",
    "human": "human_dag_uniq",
    "kegg": "kegg_dag_uniq",
    "citeseer": "citeseer.scc",
    "uniprot": "uniprotenc_22m.scc",
}
GENERATED = {
    "web": Shape("web", 2**22, 8),
    "kron": Shape("kron", 2**18, 16),
    "random-2": Shape("random", 10**6, 2),
    "citation": Shape("citation", 10**6, 5),
    "random-5": Shape("random", 10**6, 5),
    "deep": Shape("deep", 10**6, 3),
    "random-8": Shape("random", 10**6, 8),
}
SETS = {"real": REAL, "papers": list(PAPERS), "generated": list(GENERATED)}


def unpacked(path: Path) -> Command:
    return ["zstd", "--decompress", "--long=31", "--stdout", "--force", "--", path]


@dataclass
class Graph:
    """A graph as the programs get it: condensed, with its positive and its negative pairs."""
    name: str
    source: Shape | Path
    folder: Path

    @property
    def condensed(self) -> Path:
        return self.folder / "graph.gra"

    @property
    def pairs(self) -> dict[str, Path]:
        return {kind: self.folder / f"{kind}.txt" for kind in KINDS}

    @property
    def is_named(self) -> bool:
        return isinstance(self.source, Path) and ".tsv" in self.source.suffixes

    @property
    def text(self) -> Path:
        """The file from which sizes and build times are measured."""
        return self.source if isinstance(self.source, Path) and self.is_named else self.condensed

    @property
    def facts(self) -> Figures:
        counts = parse_figures((self.folder / "facts").read_text(), "vertices", "edges")
        return {"text_bytes": self.condensed.stat().st_size, **counts}

    def prepare(self, bench: Bench) -> None:
        note(f"making {self.folder}")
        instrument = bench.ours.instrument
        unfinished = bench.scratch / "case"
        unfinished.mkdir(exist_ok=True)
        stages = [instrument("generate", *self.source.words) if isinstance(self.source, Shape)
                  else unpacked(self.source)]
        if self.is_named:
            stages.append(instrument("number", unfinished / "names.txt", bench.pairs))
        outcome = run(pipeline(*stages, instrument("prepare", "/dev/stdin", unfinished,
                                                   bench.pairs)))
        # `number` prints its counts to standard error, since its output is the edges.
        (unfinished / "facts").write_text(outcome.output + outcome.errors)
        self.folder.parent.mkdir(exist_ok=True)
        unfinished.rename(self.folder)


def groups_of(name: str) -> list[str]:
    """Means are taken over each group."""
    if name in REAL:
        return ["headline", "its last four" if name in HARDER else "its first five"]
    return ["papers and generated" if name in PAPERS or name in GENERATED else "others"]


def find_graph(bench: Bench, word: str) -> Graph | None:
    """What a word of --graphs stands for; None for a known graph whose file is missing."""
    def graph(name: str, source: Shape | Path, key: str) -> Graph:
        folder = key if bench.pairs == PAIRS else f"{key}-{bench.pairs}"
        return Graph(name, source, bench.work / "cases" / folder)

    if word in GENERATED:
        shape = GENERATED[word].scaled(bench.scale)
        return graph(word, shape, word if shape == GENERATED[word] else str(shape))
    if match := re.fullmatch(r"([a-z]+):(\d+):(\d+)", word):
        shape = Shape(match[1], int(match[2]), int(match[3]))
        return graph(word, shape, str(shape))
    if (path := Path(word)).is_file():
        return graph(path.name, path, f"{path.name}-{zlib.crc32(path.read_bytes()):08x}")
    for folder in bench.data:
        for ending in ENDINGS:
            if (path := folder / (PAPERS.get(word, word) + ending)).is_file():
                return graph(word, path, word)
    if word in REAL or word in PAPERS:
        return None
    raise Failure(f"'{word}' is no file, no graph in --data, no SHAPE:IDS:DEGREE and none of "
                  f"{', '.join([*SETS, *GENERATED])}")


def found_graphs(bench: Bench, *words: str) -> Iterator[Graph]:
    for word in words:
        if graph := find_graph(bench, word):
            yield graph
        else:
            file = f"{PAPERS[word]}.gra" if word in PAPERS else f"{word}.tsv"
            note(f"{word}: skipped; pass --data with a folder that has {file}")


def prepared_graphs(bench: Bench, *words: str) -> Iterator[Graph]:
    for graph in found_graphs(bench, *words):
        if not graph.folder.exists():
            graph.prepare(bench)
        yield graph


def text_graphs(bench: Bench, *words: str) -> Iterator[tuple[str, Path]]:
    """The name and the plain file of each .tsv graph. Each unpacked file replaces the last."""
    for graph in found_graphs(bench, *words):
        if graph.text.suffix == ".tsv":
            yield graph.name, graph.text
        elif graph.is_named:
            run(unpacked(graph.text), output=bench.scratch / "edges.tsv")
            yield graph.name, bench.scratch / "edges.tsv"


def integer_edges(bench: Bench, text: Path) -> Path:
    """A copy of a .tsv file in which the vertices are the integers from 0 up."""
    with text.open("rb") as lines:
        run(bench.ours.instrument("number", bench.scratch / "names.txt"), stdin=lines,
            output=bench.scratch / "integers.tsv")
    return bench.scratch / "integers.tsv"
