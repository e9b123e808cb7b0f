// Aliases: from each source into an index, and from the index into every question.
#include <doctest/doctest.h>

#include <map>
#include <set>

#include "base/random.hpp"
#include "reach/upgrade.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/write_index.hpp"

namespace reach::test {
namespace {

/// The name of the vertex that `name` stands for, or else the reason, or else "unknown".
std::string meaning_of(const Index& index, std::string_view name) {
  const auto vertex = index.resolve(name);
  return vertex ? index.name(*vertex) : index.why_unresolved(name).value_or("unknown");
}

std::string label_of(const Index& index, std::string_view name) {
  return index.label(index.find(name).value()).value_or("none");
}

/// Builds one file with the command, and returns the index.
Index index_with_aliases(Sandbox& box, const std::string& file, std::string_view content,
                         const std::string& options = "") {
  box.write(file, content);
  const auto result = box.run(concat("reach build ", file, " -o g --strict ", options));
  INFO(result.err);
  REQUIRE(result.status == 0);
  return Index::open(box / "g", {.verify = true});
}

constexpr std::string_view small_ontology = R"(format-version: 1.2
[Term]
id: GO:1
name: cell death ! a comment
alt_id: GO:10
[Term]
alt_id: GO:20
name: apoptotic process
alt_id: GO:21
id: GO:2
is_a: GO:1
replaced_by: GO:1
[Term]
id: GO:3
alt_id: GO:30
is_obsolete: true
replaced_by: GO:2
replaced_by: CL:7
[Term]
id: GO:4
is_obsolete: true
[Term]
id: GO:20
is_obsolete: true
replaced_by: GO:1
)";

void check_small_ontology(const Index& index) {
  CHECK(meaning_of(index, "apoptotic process") == "GO:2");
  CHECK(label_of(index, "GO:1") == "cell death");
  CHECK(meaning_of(index, "GO:10") == "GO:1");
  CHECK(meaning_of(index, "GO:20") == "GO:2");
  CHECK(meaning_of(index, "GO:3") == "'GO:3' is obsolete, and was replaced by 'CL:7' and 'GO:2'");
  CHECK(meaning_of(index, "GO:30") == "'GO:30' is obsolete, and was replaced by 'GO:3'");
  CHECK(meaning_of(index, "GO:4") == "'GO:4' is obsolete, and has no replacement");
  CHECK(meaning_of(index, "CL:7") == "unknown");
  CHECK_FALSE(index.find("GO:10"));
  CHECK(index.vertex_count() == 2);
}

TEST_CASE("seeded aliases resolve as a map says, in any budget and for any kind of name") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const std::uint64_t vertices = 1 + random.below(400);
    const auto name = [&](std::uint64_t i) {
      return seed % 3 == 0 ? concat("v", i) : concat(i << (seed % 3 == 1 ? 0 : 40));
    };
    Workspace workspace(seed % 2 == 0 ? 16384 : ample_bytes, box.folder(), 1);
    Collector edges(workspace);
    for (std::uint64_t i = 0; i < vertices; ++i) edges.add_vertex(name(i));
    NamedGraph graph = edges.finish();

    std::map<std::string, std::set<std::string>> owners;
    std::map<std::string, std::string> labels;
    std::uint64_t unknown = 0;
    input::EdgeSpool spool(workspace);
    for (std::uint64_t row = 0; row < 3 * vertices; ++row) {
      const std::uint64_t i = random.below(vertices + 9);
      const std::string vertex = i == vertices ? "no integer" : name(i);
      const std::string alias = row % 7 == 0 ? name(random.below(2 * vertices))
                                             : concat("alias ", random.below(4 * vertices));
      const bool is_label = random.below(3) == 0;
      spool.add_alias({vertex, alias, is_label ? Alias::Kind::label : Alias::Kind::plain});
      unknown += i >= vertices ? 1 : 0;
      owners[alias];
      if (i < vertices) owners[alias].insert(vertex);
      if (i < vertices && is_label) labels[vertex] = alias;
    }
    graph.aliases = {workspace, {&spool, 1}, graph.names, [&](auto...) { --unknown; }};
    CHECK(unknown == 0);
    IndexWriter file(box / "g");
    write_index(workspace, std::move(graph), {}, file);

    const Index index = Index::open(box / "g", {.verify = true});
    for (std::uint64_t i = 0; i < vertices; ++i) {
      owners[name(i)] = {name(i)};
      REQUIRE(label_of(index, name(i)) == labels.emplace(name(i), "none").first->second);
    }
    std::vector<std::string_view> column;
    std::vector<std::optional<Vertex>> singly;
    for (const auto& [alias, expected] : owners) {
      std::set<std::string> found;
      for (const Vertex vertex : index.resolve_all(alias)) found.insert(index.name(vertex));
      REQUIRE(found == expected);
      REQUIRE(index.why_unresolved(alias).has_value() == (expected.size() > 1));
      const auto vertex = singly.emplace_back(index.resolve(column.emplace_back(alias)));
      REQUIRE((vertex ? index.name(*vertex) : "") == (found.size() == 1 ? *found.begin() : ""));
      if (const auto id = integer_id(alias)) REQUIRE(index.resolve(*id) == vertex);
    }
    std::vector<std::optional<Vertex>> together(column.size());
    index.resolve(column, together);
    CHECK(together == singly);
  }
}

TEST_CASE("a Builder takes aliases in any order, and warns of an unknown vertex") {
  Sandbox box;
  BuildOptions options;
  options.lean = true;
  options.labels = {box.write("labels", "b\tlast\n")};
  Builder builder(box / "g", options);
  builder.add_label("b", "first");
  builder.add_label("a", "a");
  builder.add_alias("z", "lost");
  for (int i = 0; i < 12; ++i) {
    builder.add_edge("a", concat(i));
    builder.add_alias(concat(i), "many");
  }
  builder.add_edge("a", "b");
  CHECK(contains(builder.finish().warnings.at(0), "1 alias is left out, for an unknown vertex"));
  const Index index = Index::open(box / "g");
  CHECK(label_of(index, "a") == "a");
  CHECK(label_of(index, "b") == "last");
  CHECK(meaning_of(index, "first") == "b");
  CHECK(meaning_of(index, "lost") == "unknown");
  CHECK(meaning_of(index, "many").starts_with("'many' is an alias of 12 vertices: '"));
  CHECK(meaning_of(index, "many").ends_with("' and 2 more"));
  CHECK(error_of([&] { std::ignore = index.label(Vertex{14}); }).kind() == Error::Kind::argument);
  CHECK(error_of([&] { Builder(box / "h").add_alias("a", ""); }).kind() == Error::Kind::argument);
}

TEST_CASE("an ontology's names, alt_ids and obsolete terms are kept, also by later builds") {
  Sandbox box;
  check_small_ontology(index_with_aliases(box, "go.obo", small_ontology));
  upgrade(box / "g", box / "upgraded");
  CHECK(box.read("upgraded") == box.read("g"));
  check_small_ontology(index_with_aliases(box, "more.tsv", "GO:1\tGO:2\n", "g"));

  for (const std::string option : {"--lean", "--no-aliases"}) {
    CHECK(index_with_aliases(box, "go.obo", small_ontology, option).info().aliases == 0);
    CHECK_FALSE(contains(box.read("g"), "aliases"));
  }
  CHECK(index_with_aliases(box, "copy", box.read("upgraded"), "--no-aliases").info().aliases == 0);

  const Index by_labels = index_with_aliases(box, "go.obo", small_ontology, "--names labels");
  CHECK(meaning_of(by_labels, "GO:2") == "apoptotic process");
  CHECK(meaning_of(by_labels, "GO:10") == "cell death");

  std::string json = R"({"graphs": [{"nodes": [
    {"id": "~GO_1", "lbl": "cell death", "meta": {"basicPropertyValues": [{ALT "GO:10"}]}},
    {"id": "~GO_2", "lbl": "apoptotic process", "meta": {"basicPropertyValues": [{ALT "GO:20"}]}},
    {"id": "~GO_3", "meta": {"deprecated": true, "basicPropertyValues": [
      {ALT "GO:30"}, {BY "GO:2"}, {BY "~CL_7"}]}},
    {"id": "~GO_4", "meta": {"deprecated": true}},
    {"id": "~GO_20", "meta": {"deprecated": true, "basicPropertyValues": [{BY "GO:2"}]}}],
    "edges": [{"sub": "~GO_2", "pred": "is_a", "obj": "~GO_1"}]}]})";
  for (const auto& [mark, text] : std::vector<std::pair<std::string, std::string>>{
           {"ALT", R"("pred": "http://www.geneontology.org/oboInOwl#hasAlternativeId", "val":)"},
           {"BY", R"("pred": "~IAO_0100001", "val":)"},
           {"~", "http://purl.obolibrary.org/obo/"}}) {
    while (contains(json, mark)) json.replace(json.find(mark), mark.size(), text);
  }
  check_small_ontology(index_with_aliases(box, "go.json", json));
}

TEST_CASE("in a graph file, whichever of a node's id and label is not its name is an alias") {
  Sandbox box;
  const std::map<std::string, std::string> files{
      {"g.dot", "digraph { 1 [label=old]; 1 [label=one]; 2 [label=two]; 1 -> 2 }"},
      {"g.tgf", "1 one\n2 two\n#\n1 2\n"},
      {"g.net", "*Vertices 2\n1 one\n2 two\n*Arcs\n1 2\n"},
      {"g.gml", R"(graph [ node [ id 1 label "one" ] node [ id 2 label "two" ] ])"},
      {"g.gexf",
       "<gexf><graph><nodes><node id='1' label='one'/><node id='2' label='two'/>"
       "</nodes></graph></gexf>"},
      {"g.graphml",
       "<graphml><graph><node id='1'><data key='label'>one</data></node>"
       "<node id='2'><data key='label'>two</data></node></graph></graphml>"},
      {"ids.json", R"({"nodes": [{"id": 1, "label": "one"}, {"id": 2, "label": "two"}],
                       "links": [{"source": 1, "target": 2}]})"}};
  for (const auto& [file, content] : files) {
    const std::string& format = file;
    INFO(format);
    const Index by_labels = index_with_aliases(box, file, content);
    CHECK(meaning_of(by_labels, "1") == "one");
    CHECK(label_of(by_labels, "one") == "none");
    const Index by_ids = index_with_aliases(box, file, content, "--names ids");
    CHECK(meaning_of(by_ids, "two") == "2");
    CHECK(label_of(by_ids, "1") == "one");
  }
  const Index repeats = index_with_aliases(box, "g.tgf", "1 x\n2 x\n3 y\n4\n5 z\n#\n");
  CHECK(meaning_of(repeats, "x") == "'x' is an alias of 2 vertices: '1' and '2'");
  CHECK(label_of(repeats, "3") + label_of(repeats, "4") + label_of(repeats, "5") == "ynonez");
  CHECK(index_with_aliases(box, "g.tgf", "a a\nb b\n#\n").info().aliases == 0);

  const Index split =
      index_with_aliases(box, "g.dot", R"(digraph { 1 [label="a|b"] })", "--split '|'");
  CHECK(meaning_of(split, "1") == "'1' is an alias of 2 vertices: 'a' and 'b'");

  const Index by_places = index_with_aliases(box, "places.json", R"({
    "nodes": [{"id": "a", "label": "x"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]})");
  CHECK(label_of(by_places, "a") == "x");
  CHECK(by_places.info().aliases == 1);
}

TEST_CASE("a component answers to its reference, its purl, and its name with or without a group") {
  Sandbox box;
  constexpr std::string_view bill = R"({"bomFormat": "CycloneDX", "components": [
    {"bom-ref": "r1", "group": "@a", "name": "core", "version": "1", "purl": "pkg:npm/a"},
    {"bom-ref": "r2", "group": "@b", "name": "core", "version": "1"},
    {"group": "@c", "name": "util", "version": "2"}],
    "dependencies": [{"ref": "r1", "dependsOn": ["r2"]}]})";
  const Index by_ids = index_with_aliases(box, "bom.json", bill);
  CHECK(meaning_of(by_ids, "pkg:npm/a") == "r1");
  CHECK(meaning_of(by_ids, "@b/core@1") == "r2");
  CHECK(meaning_of(by_ids, "core@1") == "'core@1' is an alias of 2 vertices: 'r1' and 'r2'");
  CHECK(meaning_of(by_ids, "@c/util@2") == "util@2");
  CHECK(label_of(by_ids, "r1") == "core@1");
  CHECK(by_ids.info().aliases == 5);
  const Index by_labels = index_with_aliases(box, "bom.json", bill, "--names labels");
  CHECK(meaning_of(by_labels, "r2") == "@b/core@1");
  CHECK(meaning_of(by_labels, "pkg:npm/a") == "@a/core@1");

  for (const std::string_view document :
       {R"({"spdxVersion": "SPDX-2.3", "packages": [{"externalRefs": [
            {"referenceType": "purl", "referenceLocator": "pkg:deb/z"},
            {"referenceLocator": "cpe:z"}], "SPDXID": "id", "name": "z", "versionInfo": "1"}]})",
        R"({"@graph": [{"type": "software_Package", "spdxId": "id", "name": "z",
            "software_packageVersion": "1", "software_packageUrl": "pkg:deb/z"}]})",
        "SPDXVersion: SPDX-2.3\nPackageName: z\nExternalRef: PACKAGE-MANAGER purl pkg:deb/z\n"
        "ExternalRef: SECURITY cpe23Type cpe:z\nSPDXID: id\nPackageVersion: 1\n"}) {
    INFO(document);
    const Index index = index_with_aliases(box, "spdx", document);
    CHECK(meaning_of(index, "pkg:deb/z") == "id");
    CHECK(label_of(index, "id") == "z@1");
    CHECK(index.info().aliases == 2);
    CHECK(meaning_of(index_with_aliases(box, "spdx", document, "--names labels"), "id") == "z@1");
  }
}

TEST_CASE("the options for rows apply to a table of aliases if the other input is an index") {
  Sandbox box;
  box.write("merged.dmp", "12\t|\t2\t|\n13\t|\t2\t|\n");
  box.write(
      "names.dmp",
      "1\t|\troot\t|\t\t|\tscientific name\t|\n2\t|\tHomo sapiens\t|\t\t|\tscientific name\t|\n"
      "2\t|\tman\t|\t\t|\tcommon name\t|\n");
  box.write("refs", "1 refs/tags/v1,2\n1 refs/heads/main\n");
  box.write("synonyms.csv", "id,synonyms\n1,all|life\n2,NA\n2,\n");
  box.write("reversed.tsv", "top\t1\n");
  const auto built = box.run(
      "set -e; echo 'x 2 1' | reach build - --columns 2,3 --aliases refs -o g --strict\n"
      "reach build g --aliases merged.dmp --columns 3,1 -o g --strict\n"
      "reach build g --labels names.dmp --columns 1,3 --where '7=scientific name' -o g --strict\n"
      "reach build g --aliases synonyms.csv --split '|' --null NA -o g --strict\n"
      "reach build g --aliases - --reverse -o g --strict < reversed.tsv");
  INFO(built.err);
  REQUIRE(built.status == 0);
  const Index index = Index::open(box / "g");
  for (const auto* alias : {"root", "refs/tags/v1,2", "refs/heads/main", "all", "life", "top"}) {
    CHECK(meaning_of(index, alias) == "1");
  }
  CHECK(index.resolve(13) == index.find(2));
  CHECK(label_of(index, "2") == "Homo sapiens");
  CHECK(index.info().aliases == 9);
  CHECK(index.reaches(*index.find(2), *index.find(1)));

  const std::string before = box.read("g");
  const std::string warning = "reversed.tsv: 1 alias is left out, for an unknown vertex such as";
  CHECK(contains(box.run("reach build g --aliases reversed.tsv -o h").err, warning));
  for (const std::string refused :
       {"g --aliases reversed.tsv --strict -o g", "g --aliases missing -o g",
        "g --aliases /dev/null --strict -o g", "- --labels - -o g", "g --labels refs -o refs",
        "g --labels refs --undirected -o g"}) {
    CHECK(box.run("reach build " + refused + " < refs").status == 2);
  }
  CHECK(box.read("g") == before);
}

TEST_CASE("a wide table of aliases is read by its header, or refused") {
  Sandbox box;
  index_with_aliases(box, "edges", "1 2\n");
  const auto build = [&](const std::string& table, const std::string& options) {
    box.write("table", table);
    return box.run("reach build g --labels table -o h --strict " + options);
  };
  for (const std::string table :
       {"id,name,parent\n1,one,2\n2,two,1\n", "id,parent_id,parent_name,name\n1,2,two,one\n",
        "Id,Label,timeset,x,y,z\n1,one,,1,2,3\n", ",id,name,parent\n0,1,one,2\n",
        "id,name,note\n1,one,\"two\nlines\"\n", "commit,tag\n1,one\n", "id,old_id\n1,one\n"}) {
    for (const std::string options : {"", "--header"}) {
      const auto built = build(table, options);
      INFO(table, options, built.err);
      REQUIRE(built.status == 0);
      CHECK(label_of(Index::open(box / "h"), "1") == "one");
    }
  }
  for (const std::string table : {"1 Homo sapiens\n2 Mus musculus\n", "1\t|\t2\t|\n",
                                  "1\t|\tall\t|\t\t|\tsynonym\t|\n", "id,parent,rank\n1,2,3\n"}) {
    INFO(table);
    CHECK(contains(build(table, "").err, "no header says which hold the vertex and its alias"));
  }
}

TEST_CASE("an alias does not change how a header or a line of true names is read") {
  Sandbox box;
  box.write("others", "a,source\nb,target\nb,parent\nb,\" a\"\nb,x;y\n");
  index_with_aliases(box, "edges", "a b\n", "--no-header --aliases others");
  const auto pairs = [&](const std::string& rows, const std::string& options = "") {
    box.write("pairs", rows);
    const auto result = box.run("reach query g --pairs pairs " + options);
    return result.out + (result.err.empty() ? "" : "warned");
  };
  CHECK(pairs("id,parent\nb,a\n") == "no\n");
  CHECK(pairs("source,target\nb,a\n") == "no\nwarned");
  CHECK(pairs("source,target\nb,a\n", "--header") == "no\n");
  CHECK(pairs("source,target\nb,a\n", "--no-header") == "yes\nno\n");
  CHECK(pairs("source,x;y\n") == "yes\n");
  CHECK(box.run("reach descendants g - <<< ' a'").out == "b\n");
  CHECK(Index::open(box / "g").resolve(" a").has_value());
}

TEST_CASE("under a size limit the aliases go first, and leave no trace but a note") {
  Sandbox box;
  // The larger count makes the aliases fill several blocks of the file's writer.
  for (const std::uint64_t count : {300, 3000}) {
    const auto build = [&](std::uint64_t aliases, std::uint64_t limit) {
      BuildOptions options;
      options.threads = 2;
      options.max_size = limit;
      Builder builder(box / "g", options);
      builder.add_edge("a", "b");
      Random random(1);
      std::string noise(1000, ' ');
      for (std::uint64_t i = 0; i < aliases; ++i) {
        for (char& byte : noise) byte = static_cast<char>(random.next());
        builder.add_alias("a", noise);
      }
      builder.finish();
      return Index::open(box / "g", {.verify = true}).info();
    };
    const Info without = build(count, 100'000);
    CHECK(without.aliases == 0);
    CHECK(without.shape);
    CHECK(without.notes.at(0).ends_with(" of aliases"));
    CHECK(without.sections.size() == build(0, 100'000).sections.size() + 1);
    if (count == 300) CHECK(build(count, 400'000).aliases == count);
  }
}

TEST_CASE("every command takes aliases, prints true names, and adds labels on request") {
  Sandbox box;
  box.write("labels", "a\tThe \"A\"\nb\tBee\n");
  box.write("others", "a\tboth\nb\tboth\nc\tsea\nc\ta\n");
  index_with_aliases(box, "edges", "a b\nb c\nc b\n", "--labels labels --aliases others");
  const std::map<std::string, std::string> outputs{
      {"query g Bee sea", "yes\n"},
      {"query g a sea --avoid Bee", "no\n"},
      {"query g --pairs - <<< $'Bee sea\\nsea a\\nboth sea'", "yes\nno\nunknown\n"},
      {"descendants g - --except sea --skip-unknown --inclusive <<< 'The \"A\"'", "a\n"},
      {"descendants g a --distances --labels", "b\t1\tBee\nc\t2\t\n"},
      {"ancestors g sea --among - --labels <<< Bee", "b\tBee\n"},
      {"select g 'to(sea) - from(Bee)' --labels", "a\t\"The \"\"A\"\"\"\n"},
      {"path g Bee sea --labels --json",
       "{\"path\": [\n  {\"vertex\": \"b\", \"label\": \"Bee\"},\n"
       "  {\"vertex\": \"c\", \"label\": null}\n]}\n"},
      {"between g Bee sea --labels | sort", "b\tc\tBee\t\nc\tb\t\tBee\n"},
      {"cycles g Bee --labels", "2\tb -> c -> b\tBee -> c -> Bee\n"},
      {"export g edges --labels | head -1", "source\ttarget\tsource_label\ttarget_label\n"},
      {"path g a Bee --dot --labels | grep -o 'label=.*'",
       "label=\"The \\\"A\\\"\\na\"];\nlabel=\"Bee\\nb\"];\n"},
      {"path g a Bee --dot | grep -c label=", "0\n"},
      {"inspect g --vertex Bee | head -2 | tr -s ' '", "vertex b\nlabel Bee\n"},
      {"query g both c 2>&1", "reach: g: 'both' is an alias of 2 vertices: 'a' and 'b'\n"},
      {"query g BEE c 2>&1", "reach: g: unknown vertex 'BEE' (did you mean 'Bee'?)\n"},
      {"query g the c 2>&1", "reach: g: unknown vertex 'the' (did you mean 'The \"A\"'?)\n"},
      {"query g A c 2>&1", "reach: g: unknown vertex 'A' (did you mean 'a'?)\n"},
      {"build g - -o h 2>/dev/null <<< 'sea d' && reach descendants h sea", "d\n"}};
  for (const auto& [line, output] : outputs) {
    const std::string command = "reach " + line;
    INFO(command);
    CHECK(box.run(command).out == output);
  }
}

}  // namespace
}  // namespace reach::test
