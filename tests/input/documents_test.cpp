// The formats that are written in XML or JSON. The fuzzers' seeds serve as their examples.
#include <doctest/doctest.h>

#include <algorithm>
#include <deque>

#include "base/fail.hpp"
#include "input/nodes/relabel.hpp"
#include "input/reading.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

InputOptions by_ids() { return with(&InputOptions::names, InputOptions::Names::ids); }

InputOptions related_by(const std::string& name) { return with(&InputOptions::relation, name); }

/// "edges | their relations | all vertices", or the error.
std::string graph_of(std::string_view content, const InputOptions& options = {}) {
  const Reading reading = read(content, options);
  if (!reading.error.empty()) return reading.error;
  return concat(reading.text(), " | ", joined(reading.relations, " "), " | ",
                joined(reading.vertices, " "), reading.warnings());
}

std::string graphml(std::string_view body, std::string_view keys = "") {
  return concat("<graphml>", keys, "<graph edgedefault='directed'>\n", body, "</graph></graphml>");
}

std::string node_link(std::string_view nodes, std::string_view links) {
  return concat(R"({"nodes": [)", nodes, "],\n", R"("edges": [)", links, "]}");
}

TEST_CASE("GraphML has nested graphs, edges of both kinds, labels and relations") {
  const std::string file = seed("graphml/nested");
  CHECK(graph_of(file) == "café>a<b a<b>c c>a<b café>c c>café |  | a<b c café group");
  CHECK(read(file, by_ids()).edges.front() == "n0>n1::n0");
  CHECK(joined(read(file, related_by("kind")).relations, " ") == "builds uses uses uses uses");
  check_refused(read(file, related_by("scope")), {"no edge has the attribute 'scope'"});

  const auto two = [](std::string_view first, std::string_view second) {
    return concat("<node id='0'>", first, "</node><node id='1'>", second,
                  "</node><edge source='0' target='1'/>");
  };
  const std::string a = "<data key='label'>\n a </data>";
  const std::string b = "<data key='name'>b</data>";
  check_reads(graphml(two(b + a, b)), "a>b");
  check_reads(graphml(two(a, a)), "0>1");
  check_reads(graphml(two(a, "")), "0>1");
  check_reads(graphml(two(a, "")), "a>1", by_labels());
  check_warns(graphml(two(a, a)), "a>a", "--names ids", by_labels());
  check_reads(graphml(two(a, "<data key='name'><![CDATA[<html> </html>]]></data>")),
              "a><html> </html>");
  check_reads(graphml(two(a, b) + "</graph><graph edgedefault='directed'>" + two(b, a)), "a>b b>a");
  check_reads(
      "\n<?xml version='1.0'?><g:graphml xmlns:g='x'><g:graph edgedefault='undirected'>"
      "<g:edge source='a' target='b'/><h:edge/></g:graph></g:graphml>",
      "a>b b>a");
  check_warns("<graphml><graph><edge source='a' target='b'/></graph></graphml>", "a>b",
              "--undirected");

  const std::string as_maven = graphml(
      "<node id='1'><data key='d0'><y:ShapeNode><y:NodeLabel>g:a:1</y:NodeLabel></y:ShapeNode>"
      "</data></node><edge source='1' target='1'><data key='d1'><y:PolyLineEdge><y:EdgeLabel>test"
      "</y:EdgeLabel></y:PolyLineEdge></data></edge>");
  CHECK(graph_of(as_maven, related_by("label")) == "g:a:1>g:a:1 | test | g:a:1");
}

TEST_CASE("GEXF is undirected unless it says otherwise, and its kinds are relations") {
  const std::string file = seed("gexf/mixed");
  CHECK(graph_of(file) == "café>lib inner>lib lib>inner | uses | alone café inner lib");
  CHECK(joined(read(file, related_by("scope")).relations, " ") == "test compile compile");
  check_reads(
      "<gexf><graph><edges><edge source='a' target='b'/>"
      "<edge source='b' target='c' type='directed'/></edges></graph></gexf>",
      "a>b b>a b>c");
}

TEST_CASE("a type of GEXF that is no direction is the user's attribute") {
  const std::string file =
      "<gexf><graph defaultedgetype='directed'><edges><edge source='a' target='b' type='uses'/>"
      "<edge source='b' target='c' type='Undirected'/></edges></graph></gexf>";
  check_reads(file, "a>b b>c c>b");
  CHECK(graph_of(file, related_by("type")) == "a>b b>c c>b | uses | a b c");
}

TEST_CASE("yEd's arrowheads get a warning unless they agree with the edge") {
  const auto drawn = [](std::string_view source, std::string_view target,
                        std::string_view more = "") {
    return graphml(concat("<edge source='a' target='b'", more, "><data key='d1'><y:PolyLineEdge>",
                          "<y:Arrows source='", source, "' target='", target,
                          "'/></y:PolyLineEdge></data></edge>"));
  };
  check_reads(drawn("none", "white_delta"), "a>b");
  for (const std::string& file :
       {drawn("standard", "none"), drawn("standard", "standard"), drawn("none", "none")}) {
    check_warns(file, "a>b", "from 'a' to 'b' is read as written");
    check_reads(file, "a>b b>a", with(&InputOptions::undirected, true));
  }
  check_reads(drawn("none", "none", " directed='false'"), "a>b b>a");
}

TEST_CASE("JSON may have a lone surrogate, also at the end of a block") {
  const std::string link = R"({"source": "\ud83d\ud83d\ude00\ud83d\n\\ud83d", "target": "\ud83e"})";
  const std::string file = node_link("", link).substr(1);
  for (std::size_t before = 30; before < file.size(); ++before) {
    check_reads("{" + std::string((1 << 20) - before, ' ') + file,
                "\xED\xA0\xBD😀\xED\xA0\xBD\n\\ud83d>\xED\xA0\xBE");
  }
  check_refused(read(node_link("", R"({"source": "\ud83d\u12"})")), {"malformed JSON"});
}

TEST_CASE("CycloneDX is the same graph in XML and in JSON") {
  for (const char* const name : {"cyclonedx/xml", "cyclonedx/json"}) {
    CHECK(graph_of(seed(name)) == "b>s a>b |  | a b c loose@4 s");
    CHECK(graph_of(seed(name), by_labels()) ==
          "lib@2>api café@1>lib@2 |  | api café@1 inner@3 lib@2 loose@4");
    check_reads(seed(name), "b>s a>b", as_format("cyclonedx"));
  }
  check_reads(
      "<bom xmlns='x'><dg:dependencies><dg:dependency ref='a'><dg:dependency ref='b'/>"
      "</dg:dependency></dg:dependencies></bom>",
      "a>b");
}

TEST_CASE("SPDX's relationships lead to what is depended on") {
  CHECK(graph_of(seed("spdx/kinds")) ==
        "a>f a>b a>c c>b doc>a | CONTAINS DEPENDS_ON TEST_DEPENDENCY_OF STATIC_LINK DESCRIBES | "
        "a b c d doc f");
  CHECK(joined(read(seed("spdx/kinds"), by_labels()).vertices, " ") ==
        "./main.c alone@4 café@1 check@3 doc lib");
}

TEST_CASE("OBO Graphs has the ids and the relations of OBO") {
  CHECK(graph_of(seed("obographs/terms")) ==
        "GO:2>GO:1 GO:2>A_B:3 GO:2>T:a_b GO:2>http://example.org/x_1 GO:2>GO:1 | "
        "is_a part_of regulates near RO:2 | A_B:3 GO:1 GO:2 GO:4 T:a_b http://example.org/x_1");
  CHECK(read(seed("obographs/terms"), by_labels()).edges.front() == "GO:2>café");
}

TEST_CASE("a metadata tag of OBO Graphs makes no edge") {
  const std::string file = R"({"graphs": [{"edges": [{"sub": "a", "pred": "is_a", "obj": "b"},
    {"sub": "a", "pred": "R:1", "obj": "c"}, {"sub": "a", "pred": "R:2", "obj": "d"},
    {"sub": "a", "pred": "R:3", "obj": "e"}], "nodes": [
    {"id": "R:1", "type": "PROPERTY", "propertyType": "ANNOTATION"},
    {"id": "R:2", "type": "PROPERTY", "meta": {"basicPropertyValues": [
      {"pred": "http://www.geneontology.org/formats/oboInOwl#is_metadata_tag", "val": "true"}]}},
    {"id": "R:3", "type": "PROPERTY", "propertyType": "OBJECT"}]}]})";
  check_reads(file, "a>b a>e");
  CHECK(contains(read(file).report.description, "2 metadata links left out"));
  check_reads(file, "a>b a>c a>d a>e", with(&InputOptions::keep_metadata, true));
}

TEST_CASE("the terms of OBO Graphs are neither lost nor merged") {
  CHECK(graph_of(R"({"graphs": [{"nodes": [{"id": "http://x.org/o#C"},
    {"id": "http://www.geneontology.org/formats/oboInOwl#id"}]}]})") == " |  | http://x.org/o#C");
  const std::string a = "http://purl.obolibrary.org/obo/a#X";
  const std::string b = "http://purl.obolibrary.org/obo/b#X";
  check_reads(concat(R"({"graphs": [{"edges": [{"pred": "is_a", "sub": ")", a, R"(", "obj": ")", b,
                     R"("}]}]})"),
              concat(a, ">", b));
}

TEST_CASE("a bill of materials with no dependency gets a warning") {
  check_warns(R"({"bomFormat": "CycloneDX", "components": [{"name": "a"}, {"name": "b"}]})", "",
              "no dependency");
  check_warns(R"({"spdxVersion": "SPDX-2.3", "packages": [{"SPDXID": "a"}, {"SPDXID": "b"}],
    "relationships": [{"spdxElementId": "d", "relationshipType": "DESCRIBES",
                       "relatedSpdxElement": "a"}]})",
              "d>a", "no relationship");
}

TEST_CASE("files that are joined by their own ids get one warning") {
  Sandbox box;
  for (const std::string& file :
       {seed("spdx/kinds"), seed("cyclonedx/xml"), graphml("<edge source='n0' target='n1'/>")}) {
    for (const char* const name : {"a", "b", "c"}) box.write(name, file);
    const std::string said = box.run("reach build a b c -o index").err;
    CHECK_MESSAGE(contains(said, "b: it is named by ids"), said);
    CHECK(said.find("share an id") == said.rfind("share an id"));
    CHECK(box.run("reach build a b --strict -o index").status == 2);
    for (const char* const rest : {"a", "a b --names ids", "a b --names labels"}) {
      CHECK(box.run(concat("reach build --strict -o index ", rest)).status == 0);
    }
  }
}

TEST_CASE("an element of the root's namespace may have any prefix") {
  check_reads(
      "<graphml xmlns='x' xmlns:g='x'><graph edgedefault='directed'><g:edge xmlns:g='other'/>"
      "<g:edge source='a' target='b'/><h:edge xmlns:h='x' source='b' target='c'/><h:edge/>"
      "</graph></graphml>",
      "a>b b>c");
  check_reads(
      "<a:gexf xmlns:b='x' xmlns:a='x'><b:graph><a:edges><b:edge source='a' target='b'/>"
      "</a:edges></b:graph></a:gexf>",
      "a>b b>a");
}

TEST_CASE("an entity that only an external DTD could declare is refused") {
  const std::string doctype = "<!DOCTYPE graphml SYSTEM 'dtd' [<!ENTITY own 'a&e;'>]>";
  for (const std::string start :
       {"", "<?xml version='1.0'?>", "<?xml version='1.0' standalone='no' ?>"}) {
    for (const char* const body : {"<node id='a&e;'/>", "<node id='&own;'/>", "&e;"}) {
      check_refused(read(start + doctype + graphml(body)), {"input:2: ", "never loaded"});
    }
    CHECK(graph_of(start + doctype + graphml("<node id='&lt;'/>")) == " |  | <");
    check_refused(read(start + "<graphml a='' a=''/>"),
                  {"input:1: ", concat("column ", start.size() + 15)});
  }
}

TEST_CASE("links give their ends by id or by place") {
  CHECK(graph_of(seed("nodelink/ids"), related_by("kind")) ==
        R"(café>7 7>[0,"é"] | uses | 7 [0,"é"] alone café)");
  check_reads(seed("nodelink/places"), "a>b b>c c>b");
  check_reads(seed("nodelink/places"), "0>1 1>2 2>1", by_ids());

  const std::string link = R"({"source": 0, "target": 1})";
  const std::string labelled = R"({"id": "a", "label": "x"}, {"id": "b", "label": "y"})";
  check_reads(node_link(R"({"id": 1}, {"id": 0})", link), "0>1");
  check_reads(node_link(labelled, link), "x>y");
  check_reads(node_link(labelled, R"({"source": 1.0, "target": "0"})"), "y>x");
  check_warns(node_link(R"({"id": 1}, {"id": 2})", link), "1>2", "places");
  check_warns(
      node_link(R"({"id": 7}, {"id": 0}, {"id": 1})", link + R"(, {"source": 1, "target": 2})"),
      "7>0 0>1", "places");
  check_warns(
      node_link(R"({"id": 0}, {"id": 1}, {"id": 9})", link + R"(, {"source": 5, "target": 9})"),
      "0>1 5>9", "1 of the ends");
  check_warns(node_link(R"({"id": "a"}, {"id": "c"})",
                        R"({"source": "a", "target": "c"}, {"source": "b", "target": "b"})"),
              "a>c b>b", "1 of the ends");
  check_reads(node_link(labelled, link), "a>b", by_ids());
  check_warns(node_link(R"({"id": "1"}, {"id": "0"})", link), "1>0", "places");
  check_refused(read(node_link(R"({"id": "a"})", link)), {"node 1", "there are 1"});
  CHECK(graph_of(node_link(R"({"name": "a"}, {"name": "b"})",
                           R"({"source": "b", "target": "a"})")) == "b>a |  | a b");
  check_reads(concat(R"({"links": [)", link, R"(], "directed": false})"), "0>1 1>0");
}

TEST_CASE("what networkx and igraph write is read as they hold it") {
  Sandbox box;
  box.write("write.py", R"(
import igraph, json, networkx as nx
for kind in (nx.MultiDiGraph, nx.Graph):
    graph = kind(nx.gnm_random_graph(40, 30, seed=1, directed=True))
    graph = nx.relabel_nodes(graph, lambda v: f'<é"&{v}')
    name = kind.__name__
    nx.write_graphml(graph, name + ".graphml")
    nx.write_gexf(graph, name + ".gexf")
    open(name + ".json", "w").write(json.dumps(nx.node_link_data(graph)))
    other = igraph.Graph(directed=graph.is_directed())
    other.add_vertices(list(graph))
    other.add_edges(list(graph.edges()))
    other.write_graphml(name + ".igraph")
    edges = {f"{a}>{b}" for a, b in graph.to_directed().edges()}
    open(name, "w", encoding="utf-8").write(" ".join(sorted(edges)))
)");
  const Sandbox::Result result = box.run("/usr/bin/python3 write.py");
  REQUIRE_MESSAGE(result.status == 0, result.err);
  for (const std::string name : {"MultiDiGraph", "Graph"}) {
    for (const char* const extension : {".graphml", ".gexf", ".json", ".igraph"}) {
      Reading reading = read_file(box / (name + extension));
      std::sort(reading.edges.begin(), reading.edges.end());
      CHECK_MESSAGE(reading.text() == box.read(name), name, extension);
      CHECK(reading.vertices.size() == 40);
    }
  }
}

TEST_CASE("each format survives other encodings and line ends, and no cut of it is read") {
  for (const std::string name :
       {"graphml/nested", "gexf/mixed", "cyclonedx/xml", "cyclonedx/json", "spdx/kinds",
        "spdx/version-3", "obographs/terms", "nodelink/ids"}) {
    INFO(name);
    const std::string file = seed(name);
    const std::string format = name.substr(0, name.find('/'));
    const std::string graph = graph_of(file, by_labels());
    CHECK(read(file).report.format == format);
    CHECK(graph_of("\xEF\xBB\xBF" + file, by_labels()) == graph);
    for (const char* const filter :
         {"iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t LATIN1", "sed 's/$/\\r/' | gzip"}) {
      CHECK(graph_of(filtered(file, filter), by_labels()) == graph);
    }
    for (std::size_t size = 10; size + 2 < file.size(); size += 29) {
      const std::string cut = file.substr(0, size);
      const auto line = std::count(cut.begin(), cut.end() - 1, '\n') + 1;
      check_refused(read(cut, as_format(format)), {concat("input:", line, ": ")});
    }
  }
  check_refused(read("<?xml version='1.0' encoding='KOI8-R'?>" + graphml("<node id='\xE1'/>")),
                {"--encoding KOI8-R"});
  CHECK(graph_of("<?xml version='1.0' encoding='KOI8-R'?>" + graphml("<node id='\xE1'/>"),
                 with(&InputOptions::encoding, "KOI8-R")) == " |  | А");
}

TEST_CASE("a fault is refused with its line") {
  const std::vector<std::pair<std::string, std::string>> files{
      {graphml("<node/>"), "no id"},
      {graphml("<edge source='a'/>"), "no target"},
      {graphml("<edge directed='maybe'/>"), "'maybe'"},
      {graphml("<hyperedge/>"), "hyperedge"},
      {graphml("<node id='a'></edge>"), "mismatched tag"},
      {graphml(concat("<node id='", repeated("x", 65537), "'/>")), "64 KiB"},
      {graphml(repeated("<a>", 100)), "100 levels"},
      {"<gexf>\n<graph defaultedgetype='both'/></gexf>", "'both'"},
      {node_link("", R"({"source": "a"})"), "no 'target'"},
      {node_link("", "[1, 2]"), "each item of 'edges' must be an object"},
      {node_link("", R"({"source": {}})"), "'source' must be a string"},
      {node_link("", R"({"source" 1})"), "colon"},
      {node_link("", concat(R"({"source": "\n)", repeated("x", 70000), R"(", "target": 1})")),
       "64 KiB"},
      {node_link("", R"({"x": )" + repeated("[", 100)), "100 levels"},
      {node_link("", "") + "{}", "more follows"},
      {"{\"dependencies\": [\n{\"dependsOn\": [\"a\"]}],\n\"bomFormat\": \"CycloneDX\"}", "no ref"},
      {"{\"packages\":\n{},\n\"spdxVersion\": \"SPDX-2.3\"}", "'packages' must be an array"},
      {"{\"graphs\": [{\"edges\":\n[{\"source\": \"a\"}]}]}", "no 'sub'"},
  };
  for (const auto& [file, cause] : files) check_refused(read(file), {"input:2: ", cause});
}

TEST_CASE("no external entity is loaded, and entities cannot swell") {
  Sandbox box;
  const std::string other = box.write("other", "<node id='leak'/>").native();
  check_refused(
      read(concat("<!DOCTYPE graphml [<!ENTITY e SYSTEM '", other, "'>]>", graphml("&e;"))),
      {"input:2: ", "external entity"});
  const std::string with_dtd =
      concat("<!DOCTYPE graphml SYSTEM '", box.write("dtd", "<!ENTITY e 'leak'>").native(), "'>");
  CHECK(graph_of(with_dtd + graphml("<node id='a'/>")) == " |  | a");
  check_refused(read(with_dtd + graphml("&e;")), {"input:2: ", "never loaded"});

  const auto entities = [](int count, std::size_t growth) {
    std::string text = "<!DOCTYPE graphml [<!ENTITY e0 '" + repeated("x", 1000) + "'>";
    for (int i = 1; i <= count; ++i) {
      text += concat("<!ENTITY e", i, " '", repeated(concat("&e", i - 1, ";"), growth), "'>");
    }
    return concat(text, "]>", graphml(concat("&e", count, ";")));
  };
  check_refused(read(entities(9, 10)), {"amplification"});
  check_refused(read(entities(200, 1)), {"100 entities"});
}

TEST_CASE("a token without end is refused") {
  Sandbox box;
  for (const std::string start : {R"({"nodes": ")", "<graphml>", "<graphml a=\""}) {
    const auto result = box.run(concat("{ echo -n '", start, "'; tr '\\0' x </dev/zero; } | ",
                                       "reach build - -o index --memory 64M"));
    CHECK(result.status == 2);
    CHECK_MESSAGE(contains(result.err, "is longer than"), result.err);
  }
}

TEST_CASE("the member that tells the format may come after megabytes") {
  const std::string ends = repeated(R"("end", )", 30'000);
  const Reading reading =
      read(concat(R"({"x": ")", repeated("x", 3 << 20), R"(", "packages": {}, "nodes": [1], )",
                  R"("dependencies": [{"dependsOn": [)", ends,
                  R"("z"], "ref": "a"}], "bomFormat": "CycloneDX"})"));
  CHECK(reading.report.format == "cyclonedx");
  REQUIRE(reading.edges.size() == 30'001);
  CHECK(reading.edges.back() == "a>z");
}

TEST_CASE("a token of JSON may lie across two blocks") {
  const std::string link = R"({"source": -12.5e+3, "target": "a\u00e9\\b0123456789abcdefgh"})";
  const std::string file = node_link("", link).substr(1);
  for (std::size_t before = 10; before < file.size(); ++before) {
    check_reads("{" + std::string((1 << 20) - before, '\n') + file,
                R"(-12.5e+3>aé\b0123456789abcdefgh)");
  }
  check_refused(read("{\"a\"" + std::string(3 << 20, '\n') + "x"),
                {concat(":", (3 << 20) + 1, ": ")});
}

TEST_CASE("labels need not fit in memory") {
  constexpr int count = 40'000;
  const std::string padding(100, 'v');
  std::string nodes = "<gexf><graph defaultedgetype='directed'><nodes>";
  std::string edges = "</nodes><edges>";
  std::vector<std::string> expected;
  for (int i = 0; i < count; ++i) {
    nodes += concat("<node id='", i, "' label='", padding, i, "'/>");
    edges += concat("<edge source='", i, "' target='", i * 7 % count, "'/>");
    expected.push_back(concat(padding, i, '>', padding, i * 7 % count));
  }
  const Reading reading = read(nodes + edges + "</edges></graph></gexf>", {}, "g", {5 << 20, 1});
  CHECK(reading.error == "");
  CHECK(reading.edges == expected);
}

TEST_CASE("a table of labels outgrows its plan, and the last label counts") {
  Workspace workspace(std::size_t{24} << 20U, std::filesystem::temp_directory_path(), 1);
  // The plan is for the largest spool, which has a quarter of the ids.
  std::deque<input::EdgeSpool> spools;
  std::vector<input::EdgeSpool*> labels;
  for (int i = 0; i < 2000; ++i) {
    if (i % 250 == 0) labels.push_back(&spools.emplace_back(workspace));
    spools.back().add_edge(concat(i % 1000), concat(i));
  }
  input::EdgeSpool graph(workspace);
  for (int i = 0; i < 1000; ++i) graph.add_edge(concat(i), "x");
  auto result = input::relabelled(workspace, graph, labels);
  int label = 1000;
  result.graph.for_each([&](std::string_view from, std::string_view to, auto...) {
    REQUIRE(concat(from, ' ', to) == concat(label++, " x"));
  });
  CHECK(label == 2000);
  CHECK(result.has_unlabelled);
}

TEST_CASE("labels that need several rounds of partitioning, and an id with very many labels") {
  Workspace workspace(std::size_t{200} << 10U, std::filesystem::temp_directory_path(), 1);
  input::EdgeSpool labels(workspace);
  input::EdgeSpool graph(workspace);
  constexpr int count = 60'000;
  for (int i = 0; i < count; ++i) {
    labels.add_edge(concat(i), concat("label ", i));
    if (i % 20 == 0) labels.add_edge("hub", concat(i));
    graph.add_edge(concat(i), "hub");
  }
  auto result = input::relabelled(workspace, graph, std::array{&labels});
  int next = 0;
  result.graph.for_each([&](std::string_view from, std::string_view to, auto...) {
    REQUIRE(concat(from, ' ', to) == concat("label ", next++, ' ', count - 20));
  });
  CHECK(next == count);
  CHECK_FALSE(result.has_unlabelled);
}

TEST_CASE("other XML and JSON is refused by name, and lists that resemble them are read") {
  const std::vector<std::pair<std::string, std::string>> files{
      {"<!DOCTYPE rdf:RDF [<!ENTITY a 'b'>]><rdf:RDF/>", "RDF/XML"},
      {"<rdf:RDF xmlns:rdf='x'/>", "rapper"},
      {"<?xml version='1.0'?><Ontology/>", "OWL/XML"},
      {"<?xml version='1.0'?><!-- <graphml> --><html lang='en'/>", "web page"},
      {R"({"@graph": [{"@id": "a", "type": ["b"]}]})", "JSON-LD"},
      {R"({"@context": {}, "@id": "a"})", "JSON-LD"},
      {R"([{"@id": "a"}])", "JSON-LD"},
      {"[[1, 2], [2, 3]]", "JSON array"},
      {R"({"dependencies": {"a": "1"}, "packages": {}, "files": ["a"]})", "as a list"},
      {R"({"nodes": [{"id": 1}], "adjacency": [[]]})", "as a list"},
      {R"({"sbom": {"bomFormat": "CycloneDX"}})", "jq .sbom"},
  };
  for (const auto& [file, advice] : files) check_refused(read(file), {"this is", advice});
  check_refused(read(seed("gexf/mixed"), as_format("graphml")), {"'gexf'", "GraphML"});
  check_refused(read(seed("spdx/kinds"), related_by("x")), {"--relation"});
  check_reads("<bom> <a>\n<a> <bom>\n", "<bom>><a> <a>><bom>", {}, "edges.graphml");
  check_reads("{a} [b]\n[b] {a}\n", "{a}>[b] [b]>{a}", {}, "edges.json");
}

}  // namespace
}  // namespace reach::test
