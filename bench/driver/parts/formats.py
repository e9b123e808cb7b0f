"""The readers of graph files, beside their parsers alone, and whole builds from such files."""
import random
from collections.abc import Callable, Iterator

from ..bench import Bench
from ..processes import Failure
from ..report import MIB, Rows, one_table, ratio
from ..timing import repeat

VERTICES = 50_000
DEGREE = 3
OBO = "http://purl.obolibrary.org/obo/GO_"

Text = Iterator[str]


def needs(count: int) -> Iterator[tuple[int, list[int]]]:
    """Each vertex of a random acyclic graph, with its successors."""
    chance = random.Random(1)
    for vertex in range(count):
        yield vertex, [int(chance.random() * vertex) for _ in range(DEGREE if vertex else 0)]


def edges(count: int) -> Iterator[tuple[int, int]]:
    return ((vertex, other) for vertex, others in needs(count) for other in others)


def array(items: Text) -> Text:
    yield "["
    for position, item in enumerate(items):
        yield (",\n" if position else "\n") + item
    yield "]"


def purl(vertex: int) -> str:
    return f"pkg:npm/package-{vertex}@1.2.3"


def graphml(count: int) -> Text:
    yield ('<graphml><key id="d0" for="node" attr.name="label" attr.type="string"/>\n'
           '<graph edgedefault="directed">\n')
    for v in range(count):
        yield f'<node id="n{v}">\n  <data key="d0">vertex {v}</data>\n</node>\n'
    yield from (f'<edge source="n{a}" target="n{b}"/>\n' for a, b in edges(count))
    yield "</graph></graphml>"


def gexf(count: int) -> Text:
    yield '<gexf><graph defaultedgetype="directed"><nodes>\n'
    yield from (f'<node id="{v}" label="vertex {v}"/>\n' for v in range(count))
    yield "</nodes><edges>\n"
    for position, (a, b) in enumerate(edges(count)):
        yield f'<edge id="{position}" source="{a}" target="{b}"/>\n'
    yield "</edges></graph></gexf>"


def cyclonedx_xml(count: int) -> Text:
    yield '<bom xmlns="http://cyclonedx.org/schema/bom/1.6"><components>\n'
    for v in range(count):
        yield (f'<component type="library" bom-ref="{purl(v)}"><name>package-{v}</name>'
               f'<version>1.2.3</version><purl>{purl(v)}</purl></component>\n')
    yield "</components><dependencies>\n"
    for v, others in needs(count):
        inner = "".join(f'<dependency ref="{purl(other)}"/>' for other in others)
        yield f'<dependency ref="{purl(v)}">{inner}</dependency>\n'
    yield "</dependencies></bom>"


def cyclonedx_json(count: int) -> Text:
    yield '{"bomFormat": "CycloneDX", "components": '
    yield from array(f'{{"type": "library", "bom-ref": "{purl(v)}", "name": "package-{v}", '
                     f'"version": "1.2.3", "purl": "{purl(v)}"}}' for v in range(count))
    yield ', "dependencies": '
    yield from array(f'{{"ref": "{purl(v)}", "dependsOn": {list(map(purl, others))}}}'
                     .replace("'", '"') for v, others in needs(count))
    yield "}"


def spdx(count: int) -> Text:
    yield '{"spdxVersion": "SPDX-2.3", "packages": '
    yield from array(f'{{"SPDXID": "SPDXRef-{v}", "name": "package-{v}", "versionInfo": "1.2.3", '
                     '"downloadLocation": "NOASSERTION"}' for v in range(count))
    yield ', "relationships": '
    yield from array(f'{{"spdxElementId": "SPDXRef-{b}", "relationshipType": "DEPENDENCY_OF", '
                     f'"relatedSpdxElement": "SPDXRef-{a}"}}' for a, b in edges(count))
    yield "}"


def obographs(count: int) -> Text:
    yield '{"graphs": [{"nodes": '
    yield from array(f'{{"id": "{OBO}{v:07}", "lbl": "term {v}", "type": "CLASS"}}'
                     for v in range(count))
    yield ', "edges": '
    yield from array(f'{{"sub": "{OBO}{a:07}", "pred": "is_a", "obj": "{OBO}{b:07}"}}'
                     for a, b in edges(count))
    yield "}]}"


def node_link(count: int, labelled: bool = False) -> Text:
    yield '{"directed": true, "nodes": '
    yield from array(f'{{"id": "n{v}", "label": "vertex {v}"}}' if labelled else f'{{"id": "n{v}"}}'
                     for v in range(count))
    yield ', "links": '
    yield from array(f'{{"source": "n{a}", "target": "n{b}"}}' for a, b in edges(count))
    yield "}"


def obo(count: int) -> Text:
    yield "format-version: 1.4\n"
    for v, others in needs(count):
        yield f"\n[Term]\nid: GO:{v:07}\nname: term {v}\n"
        yield from (f"is_a: GO:{other:07} ! term {other}\n" for other in others)


def gml(count: int) -> Text:
    yield "graph [\n  directed 1\n"
    yield from (f'  node [\n    id {v}\n    label "vertex {v}"\n  ]\n' for v in range(count))
    yield from (f"  edge [\n    source {a}\n    target {b}\n  ]\n" for a, b in edges(count))
    yield "]\n"


def pajek(count: int) -> Text:
    yield f"*Vertices {count}\n"
    yield from (f'{v + 1} "vertex {v}"\n' for v in range(count))
    yield "*Arcs\n"
    yield from (f"{a + 1} {b + 1}\n" for a, b in edges(count))


def tgf(count: int) -> Text:
    yield from (f"{v} vertex {v}\n" for v in range(count))
    yield "#\n"
    yield from (f"{a} {b}\n" for a, b in edges(count))


def make(count: int) -> Text:
    for v, others in needs(count):
        yield f"src/{v}.h:" + "".join(f" \\\n src/{other}.h" for other in others) + "\n"


# The files hold little but the graph. That is the hard case, since skipped text costs little.
FILES: dict[str, tuple[str, Callable[[int], Text]]] = {
    "GraphML, by labels": ("xml", graphml),
    "GEXF, by labels": ("xml", gexf),
    "CycloneDX XML": ("xml", cyclonedx_xml),
    "CycloneDX JSON": ("json", cyclonedx_json),
    "SPDX 2": ("json", spdx),
    "OBO Graphs": ("json", obographs),
    "Node-link": ("json", node_link),
    "Node-link, by labels": ("json", lambda count: node_link(count, True)),
    "OBO": ("obo", obo),
    "GML, by labels": ("gml", gml),
    "Pajek, by labels": ("net", pajek),
    "TGF, by labels": ("tgf", tgf),
    "Make": ("d", make),
}


def measure(bench: Bench) -> Rows:
    count = max(2, int(VERTICES * bench.scale))
    for name, (syntax, text) in FILES.items():
        usual, large = (bench.scratch / f"{size}.{syntax}" for size in ("usual", "large"))
        for path, vertices in ((usual, count), (large, 10 * count)):
            with path.open("w") as file:
                file.writelines(text(vertices))
        rounds = repeat(5 * bench.seconds, lambda: bench.ours.measure("read", usual))
        least = {key: min(figures[key] for figures in rounds) for key in rounds[0]}
        if least["edges"] != DEGREE * (count - 1):
            raise Failure(f"{name} gave {least['edges']:g} edges")
        size = usual.stat().st_size / MIB
        parser, reader = (ratio(1e9 * size, least.get(key)) for key in ("parser_ns", "reader_ns"))
        builds = [bench.ours.build(path, bench.scratch / "index", "--memory", "64M", peak=True)
                  for path in (usual, large)]
        yield name, {"MiB": size, "Parser, MiB/s": parser, "Reader, MiB/s": reader,
                     "Ratio": ratio(reader, parser), "Build, s": builds[0].processor,
                     "Ten times, s": builds[1].processor,
                     "Its peak, MiB": builds[1].peak_bytes / MIB}


describe = one_table("Reading graph files", "Processor time. The builds run under `--memory 64M`, "
                     "from the file and from a file ten times as large.")
