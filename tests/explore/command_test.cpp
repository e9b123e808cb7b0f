#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "base/fail.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

using nlohmann::json;
using Lines = std::multiset<std::string>;

Lines lines_of(const std::string& text) {
  Lines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.insert(line);
  return lines;
}

/// A sandbox whose index `g` has a cycle of three, a self-loop, a dead end and an island.
struct Example : Sandbox {
  Example() {
    write("edges",
          "app web\napp cli\napp docs\nweb http\nhttp tls\ntls web\nhttp libc\ncli libc\n"
          "cli libc\nlibc libc\nx y\n");
    REQUIRE(run("reach build edges -o g").status == 0);
  }

  /// The output of a line that must succeed.
  std::string out(const std::string& line) {
    const Result result = run(line);
    REQUIRE_MESSAGE(result.status == 0, line, ": ", result.err);
    return result.out;
  }

  void refuses(const std::string& line, const std::string& cause) {
    const Result result = run(line);
    CHECK_MESSAGE((result.status == 2 && result.out.empty() && contains(result.err, cause)), line,
                  ": ", result.err);
  }

  /// Makes `g` a path through `names`.
  void chain(const std::vector<std::string>& names) const {
    Builder builder(*this / "g");
    builder.add_edge("start", names.front());
    for (std::size_t i = 1; i < names.size(); ++i) builder.add_edge(names[i - 1], names[i]);
    builder.add_edge(names.back(), "end");
    builder.finish();
  }
};

std::vector<std::string> awkward_names() {
  return {"#hash",
          "%percent",
          "a #b",
          "two words",
          " padded ",
          "tab\there",
          "line\nbreak",
          "\"quoted\"",
          "a,b;c|d",
          "back\\",
          "\\N",
          "\\x1B[0m",
          "\x1B[0m",
          "&amp;",
          "<b>",
          "node",
          "\xC3\x89ire",
          "\xC2\x9B",
          "\x7F",
          "007",
          "\xEF\xBB\xBFmark",
          "\vtab\f",
          "ctrl-z\x1A",
          "\x1A",
          std::string(20'000, 'x')};
}

TEST_CASE_FIXTURE(Example, "path prints a shortest path, and exits with 1 if there is none") {
  CHECK(out("reach path g app libc") == "app\ncli\nlibc\n");
  CHECK(out("reach path g tls http") == "tls\nweb\nhttp\n");
  CHECK(out("reach path g x x") == "x\n");
  CHECK(json::parse(out("reach path g x y --json")) == json{{"path", {"x", "y"}}});
  const Result none = run("reach path g y x");
  CHECK((none.status == 1 && none.out.empty() && contains(none.err, "the other way")));
  CHECK(json::parse(run("reach path g y x --json").out).at("path").empty());
  refuses("reach path g app nothing", "unknown vertex 'nothing'");
  refuses("reach path g app libc --json --dot", "one of --json and --dot");
}

TEST_CASE_FIXTURE(Example, "between prints the edges on any path") {
  CHECK(lines_of(out("reach between g app libc")) == Lines{"app\tweb", "app\tcli", "web\thttp",
                                                           "http\ttls", "tls\tweb", "http\tlibc",
                                                           "cli\tlibc", "libc\tlibc"});
  CHECK(json::parse(out("reach between g x y --json")) ==
        json::parse(R"({"edges": [{"source": "x", "target": "y"}]})"));
  CHECK(out("reach between g x x").empty());
  CHECK(run("reach between g app x").status == 1);
}

TEST_CASE_FIXTURE(Example, "between prints no header, and build reads it back when told so") {
  CHECK(out("reach between g x y") == "x\ty\n");
  auto names = awkward_names();
  names.insert(names.begin(), {"source", "target"});
  chain(names);
  out("reach between g source end | reach build - -o back --no-header --delimiter tab");
  CHECK(out("reach path back source end --json") == out("reach path g source end --json"));
}

TEST_CASE_FIXTURE(Example, "listings take a set, and leave it out of the answer") {
  CHECK(out("reach descendants g tls") == "web\nhttp\nlibc\n");
  CHECK(lines_of(out("reach ancestors g cli y cli tls")) == Lines{"app", "x", "http", "web"});
  CHECK(lines_of(out(R"(printf '\xef\xbb\xbfcli\r\n\n x ' | reach descendants g - docs)")) ==
        Lines{"libc", "y"});
  CHECK(out("reach descendants g - </dev/null").empty());
  CHECK(out("reach descendants g app --count") == "6\n");
  CHECK(out("reach descendants g tls --limit 2") == "web\nhttp\n");
  CHECK(out("reach descendants g tls --limit 0").empty());
  CHECK(out("reach descendants g app --limit 4 --count --json") == "{\"count\": 4}\n");
  CHECK(json::parse(out("reach ancestors g x --json")) == json{{"ancestors", json::array()}});
  refuses(R"(printf 'x\nnothing\n' | reach ancestors g -)", "input:2: unknown vertex 'nothing'");
  refuses(R"(printf '\xff\xfex\0' | reach ancestors g -)", "UTF-16");
  refuses("reach descendants g x gone", "g: unknown vertex 'gone'; --skip-unknown");
  CHECK(out("echo lost | reach descendants g gone x - --skip-unknown") == "y\n");
  refuses("reach descendants g app --limit -1", "whole number");
}

TEST_CASE_FIXTURE(Example, "--inclusive lists the given vertices, unless an option removes them") {
  CHECK(out("reach descendants g cli --inclusive --distances") == "cli\t0\nlibc\t1\n");
  CHECK(out("reach ancestors g y x --inclusive") == "y\nx\n");
  CHECK(out("reach ancestors g web --inclusive --count") == "4\n");
  CHECK(out("reach descendants g cli x --inclusive --avoid x --except libc") == "cli\n");
  CHECK(out("reach descendants g cli libc --inclusive --nearest") == "cli\n");
  write("some", "x\ny\n");
  CHECK(out("reach export g closure --inclusive --distances --among some --no-header") ==
        "x\tx\t0\nx\ty\t1\ny\ty\t0\n");
  refuses("reach export g dag --inclusive", "--inclusive does not go with");
}

TEST_CASE_FIXTURE(Example, "--skip-unknown covers the vertices of --except and --avoid") {
  for (const std::string option : {"--except", "--avoid"}) {
    const std::string line =
        concat("reach descendants g cli x ", option, " gone ", option, " libc");
    refuses(line, "unknown vertex 'gone'");
    const Result result = run(line + " --skip-unknown");
    CHECK((result.status == 0 && result.out == "y\n"));
    CHECK(contains(result.err, option + ": unknown vertex 'gone'"));
  }
  CHECK(out("reach descendants g cli web --common --except gone --skip-unknown") == "libc\n");
  refuses("reach descendants g cli gone --common --skip-unknown", "--common needs all");
}

TEST_CASE_FIXTURE(Example, "--among keeps the order of its file, and warns of unknown names") {
  write("tests", "tls\nx\ngone\napp\nlibc\ntls\n");
  const Result result = run("reach ancestors g libc --among tests");
  CHECK((result.status == 0 && result.out == "tls\napp\n"));
  CHECK(contains(result.err, "tests:3: unknown vertex 'gone'"));
  CHECK(out("echo y | reach descendants g x --among - --count") == "1\n");
  refuses("reach ancestors g libc --among missing", "missing: cannot read: No such file");
  refuses("reach ancestors g libc --among .", "Is a directory");
  refuses("reach ancestors g - --among - <tests", "cannot hold both");
}

TEST_CASE_FIXTURE(Example, "cycles lists the largest component first, and counts a self-loop") {
  const json found = json::parse(out("reach cycles g --json")).at("components");
  REQUIRE(found.size() == 2);
  CHECK(found[0].at("members").get<Lines>() == Lines{"web", "http", "tls"});
  CHECK(found[1] == json{{"size", 1}, {"cycle", {"libc"}}, {"members", {"libc"}}});
  CHECK(out("reach cycles g tls") == "3\ttls -> web -> http -> tls\n");
  CHECK(out("reach cycles g | tail -n 1") == "1\tlibc -> libc\n");
  CHECK(out("reach cycles g --limit 1 | cut -f 1") == "3\n");
}

TEST_CASE_FIXTURE(Example, "cycles exits with 1 if the given vertex lies on none") {
  const Result result = run("reach cycles g app");
  CHECK((result.status == 1 && result.out.empty()));
  CHECK(result.err == "reach: no cycle through 'app'\n");
  const Result as_json = run("reach cycles g app --json");
  CHECK(as_json.status == 1);
  CHECK(json::parse(as_json.out) == json{{"components", json::array()}});
  CHECK(out("reach cycles g libc") == "1\tlibc -> libc\n");
  CHECK(out("reach cycles g tls --limit 0").empty());
}

TEST_CASE_FIXTURE(Example, "export writes tables that build and sort read back") {
  CHECK(out("reach export g components | head -n 1") == "vertex\tcomponent\n");
  CHECK(out("reach export g components --no-header | cut -f 2 | sort -u | wc -l") == "7\n");
  CHECK(out("reach export g order --no-header | sort -s -k 2,2n") ==
        out("reach export g order --no-header"));
  CHECK(json::parse(out("reach export g order --json")).at("order").back().at("rank") == 6);
  for (const char* table : {"components", "order"}) {
    out("reach export g " + std::string(table) + " | reach build - -o back");
    CHECK(Index::open(*this / "back").info().edges == 9);
  }
  out("reach export g dag | reach build - -o back");
  const Info back = Index::open(*this / "back").info();
  CHECK((back.vertices == 7 && back.components == 7 && back.edges == 6));
  refuses("reach export g levels", "no table 'levels'");
}

TEST_CASE_FIXTURE(Example, "listings take options, alone and together") {
  const auto listed = [&](const std::string& words) { return lines_of(out("reach " + words)); };
  CHECK(listed("descendants g app --max-depth 1") == Lines{"web", "cli", "docs"});
  CHECK(out("reach ancestors g tls --distances") == "http\t1\nweb\t2\napp\t3\n");
  CHECK(json::parse(out("reach ancestors g tls --distances --limit 1 --json")) ==
        json::parse(R"({"ancestors": [{"vertex": "http", "distance": 1}]})"));
  CHECK(listed("descendants g web cli --common") == Lines{"libc"});
  CHECK(listed("descendants g app cli --common --nearest") == Lines{"cli"});
  CHECK(listed("ancestors g libc --nearest") == Lines{"cli", "web", "http", "tls"});
  CHECK(listed("descendants g app --except tls --except docs") == Lines{"cli"});
  CHECK(listed("descendants g app --avoid http --avoid cli") == Lines{"web", "docs"});
  CHECK(out("reach descendants g app --avoid web --count") == "3\n");
  CHECK(out("reach descendants g app --count --limit 2") == "2\n");
  CHECK(out("printf 'libc\\ntls\\n' | reach descendants g app --among - --nearest") == "tls\n");
  refuses("reach descendants g app --common --distances", "--common does not go with distances");
  refuses("reach descendants g app --count --distances", "one of --count and --distances");
  refuses("reach descendants g app --except Web", "did you mean 'web'");
  refuses("reach descendants g app --max-depth deep", "takes a whole number");
}

TEST_CASE_FIXTURE(Example, "query and path take a depth, and vertices to avoid") {
  CHECK(out("reach query g app libc --max-depth 2") == "yes\n");
  CHECK(out("reach query g app libc --avoid cli --json") == "{\"reachable\": true}\n");
  CHECK(run("reach query g app libc --avoid cli --max-depth 2").status == 1);
  CHECK(out("reach path g app libc --avoid cli") == "app\nweb\nhttp\nlibc\n");
  const Result none = run("reach path g app libc --avoid cli --avoid http");
  CHECK((none.status == 1 && none.out.empty() && contains(none.err, "the options rule out")));
  write("pairs", "app libc\napp tls\napp none\n");
  CHECK(run("reach query g --pairs pairs --avoid web").out == "yes\nno\nunknown\n");
  CHECK(json::parse(run("reach query g --pairs pairs --max-depth 2 --json").out) ==
        json::parse(R"({"reachable": [true, false, null]})"));
  refuses("reach query g --pairs pairs --avoid web --stats", "--stats tells of the labels");
}

TEST_CASE_FIXTURE(Example, "export writes counts, edges, the closure and the reduction") {
  const auto rows = [&](const std::string& words) {
    return lines_of(out("reach export g --no-header " + words));
  };
  CHECK(out("reach export g counts | grep -e ^vertex -e ^web") ==
        "vertex\tdescendants\tancestors\nweb\t3\t3\n");
  CHECK(rows("edges") == lines_of(out("tr ' ' '\\t' <edges | sort -u")));
  CHECK(rows("closure").size() == 6 + 3 * 3 + 1 + 1);
  write("some", "libc\ntls\nweb\napp\n");
  CHECK(rows("reduction --among some") == Lines{"app\ttls", "tls\tlibc"});
  CHECK(rows("closure --among some --distances --max-depth 2 --avoid cli") ==
        Lines{"app\tweb\t1", "web\ttls\t2", "web\tlibc\t2", "tls\tweb\t1"});
  CHECK(json::parse(out("reach export g reduction --json")).at("reduction").size() == 6);
  refuses("reach export g dag --among some", "--among does not go with the table 'dag'");
  refuses("reach export g reduction --distances", "--distances does not go with");
}

TEST_CASE_FIXTURE(Example, "export adds the longest distance between components") {
  CHECK(out("reach export g closure --longest | grep -e ^source -e '^app.libc'") ==
        "source\ttarget\tlongest\napp\tlibc\t2\n");
  CHECK(lines_of(out("reach export g closure --longest --distances | grep ^tls")) ==
        Lines{"tls\tweb\t1\t0", "tls\thttp\t2\t0", "tls\tlibc\t3\t1"});
  refuses("reach export g closure --longest --avoid cli", "--avoid does not go with");
  refuses("reach export g dag --longest", "--longest does not go with");
}

TEST_CASE_FIXTURE(Example, "select prints a set, and exits with 1 if it is empty") {
  write("some", "cli\nx\ngone\n");
  CHECK(lines_of(out("reach select g 'from(web) - to(tls)'")) == Lines{"libc"});
  CHECK(
      lines_of(out(
          "echo y | reach select g 'to($a | $b | lost)' --set a=some --set b=- --skip-unknown")) ==
      Lines{"app", "cli", "x", "y"});
  CHECK(out("reach select g 'first(from(web) & from(cli))' --json | tr -d ' \\n'") ==
        R"({"vertices":["libc"]})");
  CHECK(out("reach select g 'all()' --count") == "9\n");
  CHECK(out("reach select g 'from(x) & to(app)' --count; echo $?") == "0\n1\n");
  const std::string first = out("reach select g 'from(app)' --limit 3 | tee page");
  CHECK(lines_of(first).size() == 3);
  CHECK(first + out("reach select g 'from(app)' --after $(tail -n 1 page)") ==
        out("reach select g 'from(app)'"));
  refuses("reach select g 'x | App'", "column 5: unknown vertex 'App' (did you mean 'app'?)");
  refuses("reach select g 'from(x'", "column 7: expected ')'");
  refuses("reach select g '$a' --set a=some", "some:3: unknown vertex 'gone'");
  refuses("reach select g x --set some", "NAME=FILE");
  refuses("echo x | reach select g x --set a=- --set b=-", "two sets");
}

TEST_CASE_FIXTURE(Example, "a long table of pairs has the right name in every row") {
  // More names than the table remembers, and some that are too long for it or need quotes.
  out("seq 20000 | awk '{ print \"n\" $1 \"\\t\" \"\\\"#\" sprintf(\"%0\" $1 % 80 + 1 \"d\", 0) "
      "\"\\\"\"; print \"n\" $1 \"\\tn\" $1 + 1 }' | sort >long");
  out("reach build long -o g --no-header --delimiter tab");
  CHECK(out("reach export g edges --no-header | sort") == read("long"));
}

TEST_CASE_FIXTURE(Example, "awkward names come back from an export, from JSON and from a listing") {
  const auto names = awkward_names();
  chain(names);
  out("reach export g dag | reach build - -o back");
  auto expected = names;
  expected.emplace_back("end");
  for (const std::string index : {"g", "back"}) {
    CHECK(json::parse(out("reach descendants " + index + " start --json")).at("descendants") ==
          json(expected));
  }
  const std::string listed = out("reach descendants g start");
  CHECK(lines_of(listed).size() == expected.size());
  CHECK(contains(listed, "\ntab\there\nline\\x0Abreak\n"));
  CHECK(out("reach descendants g start | reach descendants g start --among -") == listed);
}

TEST_CASE_FIXTURE(Example, "JSON has an element a line") {
  CHECK(out("reach path g x y --json") == "{\"path\": [\n  \"x\",\n  \"y\"\n]}\n");
  CHECK(out("reach ancestors g x --json") == "{\"ancestors\": []}\n");
  CHECK(out("reach cycles g libc --json | sed -n 2p") ==
        R"(  {"size": 1, "cycle": ["libc"], "members": ["libc"]})"
        "\n");
}

TEST_CASE_FIXTURE(Example, "--spreadsheet marks the names that a spreadsheet would convert") {
  chain({"=1+1", "+a", "-a", "@a", "007", "'a", "\t=a", "\uFF1Da", "True", "SEPT1", "mary", "a=1",
         "\u00C9ire"});
  CHECK(lines_of(out("reach export g order --spreadsheet | sed 's/\\t[0-9]*$//'")) ==
        Lines{"vertex\trank", "start", "'=1+1", "'+a", "'-a", "'@a", "'007", "''a", "\"'\t=a\"",
              "'\uFF1Da", "'True", "'SEPT1", "mary", "a=1", "\u00C9ire", "end"});
  CHECK(contains(out("reach export g dag --spreadsheet"), "\n'=1+1\t'+a\n"));
  CHECK(contains(out("reach export g dag"), "\n=1+1\t+a\n"));
  refuses("reach export g dag --spreadsheet --json", "one of --json and --spreadsheet");
}

TEST_CASE_FIXTURE(Example,
                  "a list of names refuses a line without end, and takes the longest name") {
  for (const std::string command : {"descendants g -", "ancestors g x --among -"}) {
    refuses("reach " + command + " </dev/zero", "standard input:1: this line is longer");
  }
  refuses("reach query g --pairs <(tr '\\0' a </dev/zero)", ":1: ");
  chain({std::string(65'536, '\n')});
  CHECK(out("reach descendants g start --limit 1 | reach descendants g -") == "end\n");
}

TEST_CASE_FIXTURE(Example, "a list with CRLF tells a name with blanks from the same without") {
  chain({" a ", "a"});
  CHECK(out(R"(printf ' a \r\n' | reach descendants g -)") == "a\nend\n");
}

TEST_CASE_FIXTURE(Example, "no name reaches a terminal, JSON or DOT as anything but text") {
  auto names = awkward_names();
  names.insert(names.end(), {"cr\rhere", "bad\xFF"});
  chain(names);
  CHECK(contains(out("reach path g start end"), "\nbad\xFF\n"));
  CHECK(contains(out("reach path g start end --json"), R"("bad\\xFF")"));
  for (const std::string line :
       {"script -qec \"$(type -P reach) path g start end\" /dev/null",
        "script -qec \"$(type -P reach) export g dag\" /dev/null", "reach export g order --json",
        "reach between g start end --dot", "reach inspect g --vertex end",
        "reach inspect g --vertex $'\\x7f' --json"}) {
    CHECK_MESSAGE(out(line).find_first_of("\x1B\x7F\x9B\xFF") == std::string::npos, line);
  }
}

TEST_CASE_FIXTURE(Example, "Graphviz draws every picture, and every name as it is") {
  if (run("command -v dot").status != 0) {
    MESSAGE("Graphviz is not installed, so no picture is drawn");
    return;
  }
  const auto count = [&](const std::string& command, const std::string& kind) {
    const Result result = run("reach " + command + " --dot | dot -Tplain | grep -c ^" + kind);
    CHECK(!contains(result.err, "Warning"));
    return std::stoul(result.out);
  };
  CHECK(count("path g app libc", "edge") == 2);
  CHECK(count("path g app x", "node") == 2);
  CHECK(count("between g app libc", "edge") == 8);
  CHECK(count("cycles g", "edge") == 4);
  CHECK(count("cycles g app", "node") == 0);

  chain(awkward_names());
  CHECK(count("between g start end", "node") == awkward_names().size() + 2);
  const std::string svg = out("reach path g start end --dot | dot -Tsvg");
  for (const std::string text : {"%percent", "back\\", "\\N", "&amp;amp;", "&lt;b&gt;",
                                 "line\\x0Abreak", "&quot;quoted&quot;"}) {
    CHECK_MESSAGE(contains(svg, '>' + text + "</text>"), text);
  }
}

TEST_CASE_FIXTURE(Example, "head ends a listing quietly, and a full disk ends it with an error") {
  index_of(path_graph(100'000), *this / "g");
  for (const std::string setting : {"", "trap '' PIPE; "}) {
    const Result result = run(setting + "reach descendants g 0 | head -n 2");
    CHECK((result.out == "1\n2\n" && result.err.empty()));
  }
  refuses("reach export g dag >/dev/full", "cannot write");
}

TEST_CASE_FIXTURE(Example, "on a lean index, a command that needs edges says how to rebuild") {
  out("reach build edges -o g --lean");
  for (const std::string command :
       {"path g x y", "between g x y --dot", "descendants g x --json", "ancestors g x --count",
        "cycles g --dot", "cycles g x", "export g dag", "export g counts", "export g closure",
        "export g reduction", "export g edges", "query g y x --max-depth 1",
        "query g y x --avoid app", "descendants g x --among /dev/null --distances"}) {
    refuses("reach " + command, "rebuild the index without --lean");
  }
  CHECK(out("echo y | reach descendants g x --among -") == "y\n");
  CHECK(out("reach export g order | wc -l") == "10\n");
  CHECK(contains(out("reach inspect g"), "reachable pairs"));
  CHECK(contains(out("reach inspect g --vertex x"), "stored by hybrid"));
}

TEST_CASE_FIXTURE(Example, "inspect shows the shape of the graph, and one vertex") {
  const json found = json::parse(out("reach inspect g --json"));
  const json expected{{"edges", 11},  {"distinct_edges", 10}, {"self_loops", 1},       {"depth", 2},
                      {"sources", 2}, {"sinks", 3},           {"cyclic_components", 2}};
  for (const auto& field : expected.items()) CHECK(found.at(field.key()) == field.value());
  CHECK(found.at("largest_components").at(0).at("size") == 3);
  CHECK(found.at("level_histogram").at(1) == json{{"first", 1}, {"last", 1}, {"components", 4}});
  CHECK(contains(out("reach inspect g"), "23.6% (17 of 72)"));

  for (const MethodInfo& method : methods()) {
    out("reach build edges -o g --method " + method.name);
    const json vertex = json::parse(out("reach inspect g --vertex http --json"));
    CHECK(vertex.at("successors").get<Lines>() == Lines{"tls", "libc"});
    CHECK(vertex.at("component_size") == 3);
    CHECK_MESSAGE(!vertex.at("stored").empty(), method.name);
  }
  refuses("reach inspect g --vertex nothing", "unknown vertex 'nothing'");
}

TEST_CASE_FIXTURE(Example, "an empty graph has empty answers") {
  index_of({}, *this / "g");
  CHECK(out("reach cycles g").empty());
  CHECK(out("reach export g dag") == "source\ttarget\n");
  CHECK(contains(out("reach inspect g"), "(0 of 0)"));
}

}  // namespace
}  // namespace reach::test
