"""The readers of graph files, beside their parsers alone, and whole builds from such files."""
import random
from collections.abc import Iterator

from ..bench import Bench
from ..processes import Failure
from ..report import MIB, Rows, one_table, ratio
from ..timing import repeat

VERTICES = 50_000
DEGREE = 3
PURL = "pkg:npm/package-%(v)d@1.2.3"
OBO = "http://purl.obolibrary.org/obo/GO_"

# Each file is its extension and its pieces. A piece with the field `to` is repeated for each edge
# from `v` to `to`, and another piece with the field `v` for each vertex. In a pair of texts, the
# second is repeated for each successor `v`, and fills the field `successors` of the first.
# The files hold little but the graph. That is the hard case, since skipped text costs little.
Piece = str | tuple[str, str]
LINKS = ('], "links": [', '\n{"source": "n%(v)d", "target": "n%(to)d"}', "]}")
FILES: dict[str, tuple[Piece, ...]] = {
    "GraphML, by labels": (
        "xml", '<graphml><key id="d0" for="node" attr.name="label" attr.type="string"/>\n',
        '<graph edgedefault="directed">\n',
        '<node id="n%(v)d">\n  <data key="d0">vertex %(v)d</data>\n</node>\n',
        '<edge source="n%(v)d" target="n%(to)d"/>\n', "</graph></graphml>"),
    "GEXF, by labels": (
        "xml", '<gexf><graph defaultedgetype="directed"><nodes>\n',
        '<node id="%(v)d" label="vertex %(v)d"/>\n', "</nodes><edges>\n",
        '<edge id="%(edge)d" source="%(v)d" target="%(to)d"/>\n', "</edges></graph></gexf>"),
    "CycloneDX XML": (
        "xml", '<bom xmlns="http://cyclonedx.org/schema/bom/1.6"><components>\n',
        f'<component type="library" bom-ref="{PURL}"><name>package-%(v)d</name>'
        f'<version>1.2.3</version><purl>{PURL}</purl></component>\n',
        "</components><dependencies>\n",
        (f'<dependency ref="{PURL}">%(successors)s</dependency>\n', f'<dependency ref="{PURL}"/>'),
        "</dependencies></bom>"),
    "CycloneDX JSON": (
        "json", '{"bomFormat": "CycloneDX", "components": [',
        f'\n{{"type": "library", "bom-ref": "{PURL}", "name": "package-%(v)d", '
        f'"version": "1.2.3", "purl": "{PURL}"}}', '], "dependencies": [',
        (f'\n{{"ref": "{PURL}", "dependsOn": [%(successors)s]}}', f' "{PURL}"'), "]}"),
    "SPDX 2": (
        "json", '{"spdxVersion": "SPDX-2.3", "packages": [',
        '\n{"SPDXID": "SPDXRef-%(v)d", "name": "package-%(v)d", "versionInfo": "1.2.3", '
        '"downloadLocation": "NOASSERTION"}', '], "relationships": [',
        '\n{"spdxElementId": "SPDXRef-%(to)d", "relationshipType": "DEPENDENCY_OF", '
        '"relatedSpdxElement": "SPDXRef-%(v)d"}', "]}"),
    "OBO Graphs": (
        "json", '{"graphs": [{"nodes": [',
        f'\n{{"id": "{OBO}%(v)07d", "lbl": "term %(v)d", "type": "CLASS"}}', '], "edges": [',
        f'\n{{"sub": "{OBO}%(v)07d", "pred": "is_a", "obj": "{OBO}%(to)07d"}}', "]}]}"),
    "Node-link": ("json", '{"directed": true, "nodes": [', '\n{"id": "n%(v)d"}', *LINKS),
    "Node-link, by labels": (
        "json", '{"directed": true, "nodes": [', '\n{"id": "n%(v)d", "label": "vertex %(v)d"}',
        *LINKS),
    "OBO": (
        "obo", "format-version: 1.4\n",
        ("\n[Term]\nid: GO:%(v)07d\nname: term %(v)d\n%(successors)s",
         "is_a: GO:%(v)07d ! term %(v)d\n")),
    "GML, by labels": (
        "gml", "graph [\n  directed 1\n", '  node [\n    id %(v)d\n    label "vertex %(v)d"\n  ]\n',
        "  edge [\n    source %(v)d\n    target %(to)d\n  ]\n", "]\n"),
    "Pajek, by labels": (
        "net", "*Vertices %(count)d\n", '%(v)d "vertex %(v)d"\n', "*Arcs\n", "%(v)d %(to)d\n"),
    "TGF, by labels": ("tgf", "%(v)d vertex %(v)d\n", "#\n", "%(v)d %(to)d\n"),
    "Make": ("d", ("src/%(v)d.h:%(successors)s\n", " \\\n src/%(v)d.h")),
}


def texts_of(piece: Piece, count: int, comma: str) -> Iterator[str]:
    """The repeats of a piece, for a random acyclic graph of the vertices from 1 to `count`."""
    text, successor = (piece, "") if isinstance(piece, str) else piece
    if "%(v)" not in text:
        yield text % {"count": count}
        return
    chance = random.Random(1)
    for v in range(1, count + 1):
        others = [1 + int(chance.random() * (v - 1)) for _ in range(DEGREE if v > 1 else 0)]
        if "%(to)" in text:
            for edge, to in enumerate(others, DEGREE * (v - 2)):
                yield text % {"v": v, "to": to, "edge": edge}
        else:
            yield text % {"v": v, "successors": comma.join(successor % {"v": to} for to in others)}


def measure(bench: Bench) -> Rows:
    count = max(2, int(VERTICES * bench.scale))
    for name, (syntax, *pieces) in FILES.items():
        usual, large = (bench.scratch / f"{size}.{syntax}" for size in ("usual", "large"))
        comma = "," if syntax == "json" else ""
        for path, vertices in ((usual, count), (large, 10 * count)):
            path.write_text("".join(comma.join(texts_of(each, vertices, comma)) for each in pieces))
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
