// OBO, GML, Pajek, TGF and Make's dependency files, and the kinds of text that stay unread.
#include <doctest/doctest.h>

#include <array>

#include "base/fail.hpp"
#include "input/reading.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

using Names = InputOptions::Names;
using Vertices = std::set<std::string>;

/// What `vertex` reaches by one relation, as the command prints it.
std::string reached(const std::string& name, std::string_view content, const std::string& options,
                    const std::string& vertex, const std::string& relation) {
  Sandbox box;
  box.write(name, content);
  const auto result = box.run(concat("reach build ", name, " -o g ", options,
                                     " && reach descendants g ", vertex, " --via ", relation));
  return result.status == 0 ? result.out : result.err;
}

TEST_CASE("OBO leads from terms and instances to their parents") {
  const std::string file = seed("obo/terms");
  check_reads(file, "T:2>T:1 T:2>T:3 b I:1>T:2");
  const Reading reading = read(file);
  CHECK(reading.vertices == Vertices{"I:1", "T:1", "T:2", "T:3 b"});
  CHECK(contains(reading.report.description, "1 obsolete term left out, 1 conditional link"));
  check_reads(file, "leaf>root leaf>T:3 b I:1>leaf", with(&InputOptions::names, Names::labels));
  CHECK(reached("f", file, "", "I:1", "instance_of,is_a") == "T:2\nT:1\n");
  CHECK(reached("f", file, "", "T:2", "part_of") == "T:3 b\n");

  CHECK(read("[Term]\nid: alone\n").vertices == Vertices{"alone"});
  check_reads("ontology: x\n[Term]\nis_a:b!c\nid:a\nis_obsolete: false\n", "a>b");
  check_reads("[Term]\nid: a\ndef: \"x!\\\nis_a: no\" []\nis_a: b ! c:\\\nis_a: c\n", "a>b a>c");
  check_reads("[Term]\nid: a\nrelationship: has_part b {cardinality=\"0\"}\n", "");
  check_reads("format-version: 1.2\nowl-axioms: " + std::string(9 << 20, 'x') +
                  "\n[Term]\nid: a\nis_a: b\n",
              "a>b");
}

TEST_CASE("an obsolete term is left out wherever it is named") {
  const std::string file =
      "[Term]\nid: a\nname: A\nis_a: old\n[Term]\nid: old\nis_a: b\n"
      "[Term]\nid: old\nis_obsolete: true\n[Term]\nid: old\nis_obsolete: true\n"
      "[Term]\nid: c\nis_a: old\nis_a: a\n";
  check_reads(file, "c>a");
  CHECK(read(file).vertices == Vertices{"a", "c"});
  CHECK(read(file, with(&InputOptions::names, Names::labels)).vertices == Vertices{"A", "c"});
  CHECK(contains(read(file).report.description, "1 obsolete term left out"));
  CHECK(read("[Term]\nid: a\nis_a: b\n[Term]\nid: b\nis_obsolete: true\n").vertices ==
        Vertices{"a"});
  CHECK(read(R"({"graphs": [{"nodes": [{"id": "a"}, {"id": "b", "meta": {"deprecated": true}}],
                "edges": [{"sub": "a", "pred": "is_a", "obj": "b"}]}]})")
            .vertices == Vertices{"a"});
}

TEST_CASE("a metadata tag of OBO makes no edge, unless it is kept") {
  const std::string file =
      "[Typedef]\nis_metadata_tag: true ! note\nid: not_a\n"
      "[Term]\nid: a\nrelationship: not_a b\nrelationship: never_in c\nrelationship: part_of d\n"
      "[Term]\nid: e\nrelationship: never_in c\n"
      "[Typedef]\nid: never_in\nis_metadata_tag: true\n[Typedef]\nid: part_of\nis_metadata_tag: "
      "false\n";
  check_reads(file, "a>d");
  CHECK(read(file).vertices == Vertices{"a", "d", "e"});
  CHECK(contains(read(file).report.description,
                 "3 metadata links left out (to keep such links, pass --keep-metadata)"));
  CHECK(reached("f", file, "--keep-metadata", "a", "not_a") == "b\n");
}

TEST_CASE("--via takes the names that OBO Graphs gives relations") {
  const std::string file =
      "[Term]\nid: a\nrelationship: BFO:0000050 b\nrelationship: BFO:0000051 c\n";
  CHECK(read(file).relations == std::vector<std::string>{"BFO:0000050", "BFO:0000051"});
  CHECK(reached("f", file, "", "a", "part_of") == "b\n");
  CHECK(reached("f", file, "--via has_part", "a", "has_part") == "c\n");
  CHECK(reached("f", file, "", "a", "BFO:0000051") == "c\n");
  CHECK(reached("f", file + "[Term]\nid: b\nrelationship: part_of d\n", "", "a", "part_of") ==
        "b\nd\n");
}

TEST_CASE("OBO's headings may vary in case and blanks, and an unknown one gets a warning") {
  check_reads("[term]\nid: a\nis_a: b\n[ Term ]\nid: c\nis_a: b\n[typedef]\nid: r\n", "a>b c>b");
  check_warns("[Term]\nid: a\nis_a: b\n[Trem]\nid: c\nis_a: b\n", "a>b", "'[Trem]' in line 4");
}

TEST_CASE("GML's nested graphs count, and are directed as they or those around them say") {
  const auto nested = [](const std::string& inner, const std::string& outer) {
    return concat("graph [ node [ id 1 graph [ node [ id 2 graph 7 ] node [ id 3 ] ",
                  "edge [ source 2 target 3 ] ", inner, " ] label \"a\" ] ",
                  "edge [ source 1 graph [ node [ id 4 ] ] target 2 ] ", outer, " ]");
  };
  check_reads(nested("", "directed 1"), "2>3 1>2");
  check_reads(nested("directed 0", "directed 1"), "2>3 3>2 1>2");
  check_reads(nested("directed 1", ""), "2>3 1>2 2>1");
  CHECK(read(nested("", ""), with(&InputOptions::names, Names::labels)).vertices ==
        Vertices{"a", "2", "3", "4"});
}

TEST_CASE("GML that is cut before its graph is known by its extension") {
  for (const std::string_view file : {"Creator \"x\"\nVersion 2\n", "Creator \"x y", "graph\n"}) {
    check_refused(read(file, {}, "g.gml"), {"truncated"});
  }
  check_reads("a b\nb c\n", "a>b b>c", {}, "g.gml");
}

TEST_CASE("GML is undirected unless it says otherwise, wherever it does") {
  const std::string nodes = "node [ id 1 ] node [ id 2 ] node [ id 3 ] ";
  const std::string edge = "edge [ source 1 target 2 ] ";
  check_reads("graph [ " + nodes + edge + "]", "1>2 2>1");
  check_reads("graph [ directed 0 " + edge + nodes + "]", "1>2 2>1");
  check_reads("graph [ " + nodes + edge + "directed 1 ]", "1>2");
  check_reads("graph[" + nodes + edge + "edge[directed 1 target 3 source 2]]", "2>3 1>2 2>1");
  CHECK(read("graph [ " + nodes + "]").vertices == Vertices{"1", "2", "3"});
}

TEST_CASE("GML's labels name its nodes, and an attribute its relations") {
  const std::string file = seed("gml/labelled");
  check_reads(file, "two\nlines>3 3>two\nlines café & bar>two\nlines");
  check_reads(file, "2>n3 n3>2 1>2", with(&InputOptions::names, Names::ids));
  CHECK(reached("f", file, "--names ids --relation kind", "1", "uses") == "2\n");
  check_refused(read(file, with(&InputOptions::relation, "sort")), {"no edge has", "'sort'"});

  const auto two = [](const std::string& first, const std::string& second) {
    return concat("graph [ directed 1 node [ id 1 ", first, " ] node [ id 2 ", second,
                  " ] edge [ source 1 target 2 data [ source 9 node [ id 9 ] ] ] ]");
  };
  const InputOptions labels = with(&InputOptions::names, Names::labels);
  check_reads(two("label \"a\"", "label \"a\""), "1>2");
  check_warns(two("label \"a\"", "label \"a\""), "a>a", "--names ids", labels);
  check_reads(two("label \"a\"", "label \"\""), "1>2");
  check_reads(two("label \"a\"", ""), "a>2", labels);
  check_reads(two("label \"&#0;&#xD800;&no;&\"", "label \"&yuml;&nbsp;]#\""),
              "&#0;&#xD800;&no;&>ÿ\u00A0]#");
}

TEST_CASE("Pajek has arcs and edges, as pairs, lists and matrices, by relation") {
  const std::string file = seed("pajek/relations");
  check_reads(file, "a \"b\">cé cé>d d>cé d>a \"b\" d>cé");
  CHECK(reached("f", file, "--names ids", "1", "cites") == "2\n3\n");
  CHECK(reached("f", file, "--names ids", "1", "2").empty());
  check_reads(seed("pajek/matrix"), "1>3 3>1");
  check_reads("*vertices 2\n*matrix\n0 -2\n0.000 1\n*edgeslist\n1 2\n", "1>2 2>2 1>2 2>1");
  check_reads("A title\n*Vertices 2\n1 \"a\\\" 0 0\n2 b\n*Arcs\n1 2\n", "a\\>b", {}, "g.net");
  check_reads("1 2\n", "1>2", {}, "list.net");

  const std::string some_labels = "*Vertices 5\n4 d\n2 b\n*Arcs\n1 2\n";
  CHECK(read(some_labels).vertices == Vertices{"1", "2", "3", "4", "5"});
  CHECK(read(some_labels, with(&InputOptions::names, Names::labels)).vertices ==
        Vertices{"1", "b", "3", "d", "5"});
}

TEST_CASE("TGF is known by its extension, and its edges' labels are relations") {
  const std::string file = seed("tgf/scopes");
  check_reads(file, "1>-2 -2>3 3>1", with(&InputOptions::names, Names::ids), "g.tgf");
  CHECK(reached("g.tgf", file, "", "org.example:app:jar:1.0", "compile") ==
        "org.example:lib:jar:2.0:compile\n");
  CHECK(contains(reached("g.tgf", file, "--names ids", "1", "0.5"), "relation"));
  CHECK(read("a\nb\nc\n#\na b\n", as_format("tgf")).vertices == Vertices{"a", "b", "c"});
  check_reads("#\n1 2\n", "1>2", {}, "g.tgf");
  check_reads("1 a\n2 b\n#\n1 2\n", "1>a 2>b 1>2");
}

TEST_CASE("Make's rules lead from each target to each prerequisite") {
  check_warns(
      seed("make/rules"),
      R"(a.o>a.c a.d>a.c a.o>my dir/b#1.h a.d>my dir/b#1.h a.o>C:\inc\c$.h a.d>C:\inc\c$.h )"
      "a.o>x/../y.h a.d>x/../y.h a.o>gen a.d>gen all>a.o",
      "another vertex than 'y.h'");
  check_reads("a \\\n b: \\\n c\\\n d \\\n\ne: f\n", "a>c b>c a>d b>d e>f");
  check_reads(R"(C:/a.o: b\\\ c d\\ e\:f g:h # i)"
              "\n",
              R"(C:/a.o>b\ c C:/a.o>d\ C:/a.o>e:f C:/a.o>g:h)");
  check_reads("a.o: m.c++m\nm.gcm:| a.o\nCXX_IMPORTS += m.c++m\n", "a.o>m.c++m m.gcm>a.o");
  check_reads("app: main.rs lib.rs\n\nlib.rs:\n", "app>main.rs app>lib.rs");
  check_reads("a: b\n", "a>b", {}, "a.d");
  check_warns("$(OUT)/a.o: a.c\n", "$(OUT)/a.o>a.c", "variable in line 1");
  CHECK(read("a.o: a.c\nb.o:\n").vertices == Vertices{"a.o", "a.c", "b.o"});
  check_reads("a:b.o a=b.d: a=b.c\nc:d # e: f\n", "a:b.o>a=b.c a=b.d>a=b.c c>d", as_format("make"));
}

TEST_CASE("a quoted path among Make's rules is one name") {
  check_reads(".\\m.o: m.c \\\n\"a.h\" \\\n\"c:\\Program Files\\x=1 #.h\"\\\n b.h\n\"a.h\":\n",
              R"(.\m.o>m.c .\m.o>a.h .\m.o>c:\Program Files\x=1 #.h .\m.o>b.h)");
  check_reads("\"C:\\my app\\m.o\": \"C:\\my app\\m.c\"\n", R"(C:\my app\m.o>C:\my app\m.c)");
  check_reads("m.o: m.c \"a\"b.h c\".h\n", R"(m.o>m.c m.o>"a"b.h m.o>c".h)");
}

TEST_CASE("'..' and '.' in a path get a warning outside the system's folders") {
  for (const std::string path : {"/src/t/../a.h", "/src/./a.h", "/usr/src/app/t/../a.h",
                                 "lib/./a.h", R"(C:\src\t\..\a.h)"}) {
    check_warns(concat("m.o: ", path, "\n"), "m.o>" + path, "is another vertex than");
  }
  for (const std::string path :
       {"/usr/include/x/../a.h", "/opt/cc/lib/gcc/12/../a.h", "./a.h", "../../a.h", R"(..\..\a.h)",
        "/opt/cc/bin/../x86_64/sysroot/usr/include/a.h", R"(C:\cc\Bin\..\include\a.h)"}) {
    check_reads(concat("m.o: ", path, "\n"), "m.o>" + path);
  }
  const std::string file =
      "m.o: /s/t/../a.h /s/./b.h \\\n my\\ dir/x/../../c.h ../../d.h .e/../f.h\n";
  const std::string warning = read(file).warnings();
  check_reads(filtered(file, warning.substr(warning.find("sed -E"))),
              "m.o>/s/a.h m.o>/s/b.h m.o>c.h m.o>../../d.h m.o>f.h");
  CHECK(!contains(read("m.o: \"my dir/../a.h\"\n").warnings(), "sed"));
}

TEST_CASE("a variable or a cut among Make's rules is refused") {
  for (const char* const line :
       {"VPATH=a:b", "vpath=a:b", "export X =a:b", "X:=a: b", "b.o: CFLAGS=-O2", "b.o: X:=1",
        "b.o: private x+=1", "b.o: MAIN=b.c"}) {
    INFO(line);
    check_refused(read(concat("a.o: a.c\n", line, "\n")),
                  {":2: this line sets a variable", "edgelist"});
  }
  check_refused(read("a.o: a.c\nb."), {":2: this rule has no colon", "edgelist"});
}

TEST_CASE("GCC's own escapes are read back") {
  Sandbox box;
  box.write("a b#$.h", "");
  box.write("m.c", "#include \"a b#$.h\"\n");
  REQUIRE(box.run("gcc -MM -MP -MT m.o -MQ 'x y' m.c > out").status == 0);
  CHECK(read_file(box / "out").text() == "m.o>m.c x y>m.c m.o>a b#$.h x y>a b#$.h");

  for (const char* const name : {"e:f.h", "g;,.h", "h=i.h"}) box.write(name, concat("// ", name));
  box.write("n.c", "#include \"e:f.h\"\n#include \"g;,.h\"\n#include \"h=i.h\"\n");
  REQUIRE(box.run("gcc -MM -MP n.c > out").status == 0);
  CHECK(read_file(box / "out").text() == "n.o>n.c n.o>e:f.h n.o>g;,.h n.o>h=i.h");
}

TEST_CASE("lists that look like these formats stay lists") {
  check_reads("a.o: b.c, c.h\n", "a.o>b.c a.o>c.h", [] {
    InputOptions options = with(&InputOptions::split, ',');
    options.delimiter = ':';
    return options;
  }());
  for (const std::string_view file :
       {"a: b\nb: c\n", "File: main.c\nsource,target\na,b\n", "see: a.c\tb.h\n", "x: a.o,y: b.o\n",
        "//p:a.o //p:a.c\n", "graph lr\nlr graph\n", "version 1\ngraph 2\n", "prefix a\na b\n",
        "0,1\n1,0\n", "source,target,weight\n0,1,1\n1,0,1\n0,0,1\n", "[Term] a\n"}) {
    INFO(file);
    CHECK(read(file).report.format == "edgelist");
  }
  for (const std::string_view file :
       {"Needs of main.o:\nsource,target\na,b\n", "Needs:\nsource,target\nb,c\n",
        "main.o: needs\na b\nb c\n", "See: x\tC:\\\nC:\\\tb\n", "Kind: a\tKind: b\n",
        "lib: a.c|b.c\nlib: b.c|c.c\n", "lib: a.c | b.c\n", "Film: One,Ann\nAnn: A Life,Bob\n",
        "Film: One; Ann\n"}) {
    INFO(file);
    for (const char* const name : {"g", "g.d"}) {
      CHECK(read(file, {}, name).report.format == "edgelist");
      CHECK(read(file, {}, name).text() == read(file, as_format("edgelist")).text());
    }
  }
  CHECK(read("a.o: a.c\n", {}, "g.adj").report.format == "adjlist");
  CHECK(read("a.d b.d\n", {}, "g.d").report.format == "edgelist");
}

TEST_CASE("a cut or malformed file is refused with its line") {
  struct Case {
    std::string format;
    std::string content;
    std::string message;
  };
  const std::string long_name(70'000, 'x');
  const std::vector<Case> cases{
      {"obo", "[Term]\nid: a\n[Ter", ":3: the name of a stanza lacks"},
      {"obo", "[Term]\nid: a\nis_", ":3: 'is_' is not 'tag: value'"},
      {"obo", "[Term]\nid: a\nrelationship: part_of", ":3: the line ends where a parent"},
      {"obo", "[Term]\nid: a\nis_a: b {x=", ":3: the modifiers lack"},
      {"obo", "[Term]\nid: a\ndef: \"a \\\" b", ":3: the file ends within a quoted"},
      {"obo", "[Term]\nid: a\nis_obsolete: tr", ":3: is_obsolete is neither"},
      {"obo", "[Term]\nid: a\nname: \\\n", ":3: the file ends after"},
      {"obo", "\n[Term]\nis_a: b\n", ":2: this stanza has no id"},
      {"obo", "[Term]\nid: a\nid: b\n", ":3: this is a second id"},
      {"obo", "[Term]\nid: a b\n", ":2: 'b' follows an id"},
      {"obo", "[Term]\nid: " + long_name, ":2: a name is longer"},
      {"gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", ":3: this node has the id of an"},
      {"gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", ":3: an end of this"},
      {"gml", "graph [\nedge [ source 1\n]\n]", ":2: this edge has no target"},
      {"gml", "graph [\nnode [ label \"a\n\n", ":2: the file ends within the string"},
      {"gml", "graph [\nnode [ id ]\n]", ":2: ']' stands where GML has a value"},
      {"gml", "graph [\ndirected yes ]", ":2: 'directed' is 0 or 1"},
      {"gml", "graph [ ]\n]", ":2: ']' stands where GML has a key"},
      {"gml", "graph [ ]\ngraph [ ]", ":2: a second graph"},
      {"gml", "graph [\n" + repeated("a [ ", 200), ":2: GML is nested deeper"},
      {"gml", "graph [ node [ id \"" + long_name + "\" ] ]", ":1: a name is longer"},
      {"gml", "graph [ " + long_name, ":1: a name is longer"},
      {"pajek", "*Vertices 2\n1 a\n", ":3: the file ends before '*Arcs'"},
      {"pajek", "*Vertices 2\n1 \"a", ":2: a quote opens a label"},
      {"pajek", "*Vertices 2\n*Arcs\n1 3\n", ":3: '3' is out of range"},
      {"pajek", "*Vertices 2\n*Arcs\n1", ":3: the line ends where a vertex"},
      {"pajek", "*Vertices 2\n*Arcs 2\n1 2\n", ":4: the section ends after 1 of its 2"},
      {"pajek", "*Vertices 2\n*Matrix\n0 1\n0\n", ":5: the matrix ends in row 2"},
      {"pajek", "*Vertices 1\n*Matrix\n0 1\n", ":3: the matrix has more numbers"},
      {"pajek", "*Vertices 2\n*Ar", ":2: '*ar' is no section"},
      {"pajek", "*Arcs\n1 2\n", ":1: '*Vertices' must come before"},
      {"pajek", "*Vertices 1\n*Arcs\n*Network b\n*Vertices 1\n", ":4: a second network"},
      {"pajek", "*Vertices 1\n1 \"" + long_name + "\"\n", ":2: a name is longer"},
      {"tgf", "1 a\n2 b\n", ":3: the file ends before the '#'"},
      {"tgf", "1 a\n22 b\n#\n1 22\n1 2", ":5: an end of this edge"},
      {"tgf", "1 a\n#\n1", ":3: this edge has only one end"},
      {"tgf", "1 a\n#\n2 b\n#\n", ":4: a second '#'"},
      {"tgf", long_name, ":1: a name is longer"},
      {"make", "a.o: a.c \\\n b.h \\\n", ":2: the file ends after a '\\'"},
      {"make", "a.o: a.c\nb.", ":2: this rule has no colon"},
      {"make", ": a.c\n", ":1: this rule has no target"},
      {"make", "a: b: c\n", ":1: this rule has a second colon"},
      {"make", "a.o: a.c\nCC := gcc\n", ":2: this line sets a variable"},
      {"make", repeated(std::string(60'000, 'x') + " ", 150), ":1: the targets of this rule take"},
      {"make", "a.o: " + long_name, ":1: a name is longer"},
      {"make", "a.o: " + std::string(300'000, '\\'), ":1: a name is longer"},
  };
  for (const Case& each : cases) {
    check_refused(read(each.content, as_format(each.format)), {each.message});
  }
  const std::string gml = seed("gml/labelled");
  for (std::size_t size = 0; size < gml.rfind(']'); size += 3) {
    CHECK(!read(gml.substr(0, size), as_format("gml")).error.empty());
  }
}

TEST_CASE("a line that is too long suggests an adjacency list only in a list") {
  const std::string line(9 << 20, 'x');
  for (const std::string format : {"obo", "pajek", "tgf", "ntriples", "edgelist"}) {
    const Reading reading =
        read((format == "pajek" ? "*Vertices 1\n1 \"" : "") + line, as_format(format));
    check_refused(reading, {"this line is longer"});
    CHECK(contains(reading.error, "adjlist") == (format == "edgelist"));
  }
}

TEST_CASE("a cut that leaves a sound line gets a warning") {
  check_warns("[Term]\nid: a\nis_a: b", "a>b", "line 3 has no line end");
  check_warns("*Vertices 2\n*Arcs\n1 2", "1>2", "line 3 has no line end");
  check_warns("1\n2\n#\n1 2", "1>2", "line 4 has no line end", as_format("tgf"));
  check_warns("a.o: a.", "a.o>a.", "line 1 has no line end");
}

TEST_CASE("encodings, line ends and compression change nothing") {
  for (const std::string name :
       {"obo/terms", "gml/labelled", "pajek/relations", "tgf/scopes", "make/rules"}) {
    const std::string file = seed(name);
    const std::string saved_as = name.starts_with("tgf") ? "g.tgf" : "g";
    const Reading plain = read(file, {}, saved_as);
    CHECK(name.starts_with(plain.report.format + "/"));
    for (const char* const change : {"sed 's/$/\\r/; 1s/^/\\xEF\\xBB\\xBF/'", "tr '\\n' '\\r'",
                                     "iconv -f UTF-8 -t UTF-16 | gzip"}) {
      CHECK(read(filtered(file, change), {}, saved_as).text() == plain.text());
    }
  }
}

TEST_CASE("files of several blocks, with more labels than fit in memory, are read whole") {
  constexpr int count = 60'000;
  std::string obo = "format-version: 1.2\n";
  std::string gml = "graph [ directed 1\n";
  std::string make;
  std::string nodes;
  std::string arcs;
  std::vector<std::string> edges;
  for (int i = 1; i <= count; ++i) {
    const int next = i % count + 1;
    obo += concat("[Term]\nid: ", i, "\nname: v ", i, "\nis_a: ", next, "\n");
    gml += concat("node [ id ", i, " label \"v ", i, "\" ] edge [ source ", i, " target ", next,
                  " ] # ]\n");
    make += concat("v\\ ", i, ": \\\n v\\ ", next, "\n");
    nodes += concat(i, " \"v ", i, "\"\n");
    arcs += concat(i, " ", next, "\n");
    edges.push_back(concat("v ", i, ">v ", next));
  }
  gml += "]";
  const std::string pajek = concat("*Vertices ", count, "\n", nodes, "*Arcs\n", arcs);
  std::erase(nodes, '"');
  const auto check_whole = [&](const std::string& file, const InputOptions& options) {
    const Reading reading = read(file, options, "g", {.bytes = std::size_t{12} << 20U});
    INFO(file.substr(0, 30), reading.text().substr(0, 200));
    CHECK(reading.edges == edges);
  };
  check_whole(obo, with(&InputOptions::names, Names::labels));
  check_whole(nodes + "#\n" + arcs, as_format("tgf"));
  for (const std::string& file : {gml, make, pajek}) check_whole(file, {});
}

TEST_CASE("text that stays unread is refused by name, unless its format is given") {
  const std::vector<std::array<std::string, 3>> files{
      {"# Generated.\nversion = 4\n\n[[package]]\nname = \"a\"\n", "Cargo.lock", "CycloneDX"},
      {"g:a:jar:1\n+- g:b:jar:2:compile\n", "Maven", "TGF"},
      {"[INFO] g:a:jar:1\n[INFO] \\- g:b:jar:2:test\n", "Maven", "TGF"},
      {"[INFO] Scanning for projects...\n[INFO]\n", "Maven", "TGF"},
      {"graph TD;\n  a-->b;\n", "Mermaid", "awk"},
      {"---\ntitle: x\n---\nflowchart LR\n  a{x} --> b\n", "Mermaid", "awk"},
      {"classDiagram\n  A <|-- B\n", "Mermaid", "sed"},
      {"```mermaid\nstateDiagram-v2\n  A --> B\n", "Mermaid", "sed"},
      {"<x:a> <x:p> <x:b> ;\n  <x:q> <x:c> .\n", "Turtle", "rapper"},
      {"# Note.\n<x:a>\n  <x:p> <x:b> .\n", "Turtle", "rapper"},
      {"<x:a> <x:p> <x:b>, <x:c> .\n", "Turtle", "rapper"},
      {"<x:a> a <x:b> .\n", "Turtle", "rapper"},
      {"PREFIX a: <http://a/>\n", "Turtle", "rapper"},
      {"Prefix(:=<http://a/>)\nOntology(\n", "OWL", "OBO"},
      {"Prefix: : <http://a/>\nOntology:\n", "OWL", "OBO"},
      {"0,1,0\n0,0,1\n0,0,0\n", "matrix", "awk"},
  };
  for (const auto& [content, kind, command] : files) {
    check_refused(read(content), {"this is", kind, command});
    CHECK(!contains(read(content, as_format("adjlist")).error, "this is"));
  }
  check_reads("graph\n{ a -- b }\n", "a>b b>a");
  check_reads("<x:a> <x:p> <x:b> . # So;\n", "x:a>x:b");
  CHECK(read("<x:a> <x:p> \"<b>, c\" .\n").report.format == "ntriples");
  check_reads("0,1,0\n0,0,1\n0,0,0\n", "0>1 0>0 0>0", with(&InputOptions::columns, {{"1", "2"}}));
}

}  // namespace
}  // namespace reach::test
