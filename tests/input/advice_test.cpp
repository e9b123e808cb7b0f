// Runs every command that a message suggests. The line for Parquet and Arrow needs the Python
// package, so tests/python/test_arrow.py runs that one.
#include <doctest/doctest.h>

#include "base/fail.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

struct Advice {
  std::string content;  ///< Of the file MEMBER.
  std::string start;    ///< The first words of the suggested command.
  std::string edges = "a>b b>c ";
  std::string setup = "cp MEMBER FILE";
  std::string then = {};  ///< Follows a command that does not build INDEX by itself.
};

constexpr const char* into_build = " | reach build - -o INDEX";

std::vector<Advice> all_advice() {
  const std::string list = "source,target\na,b\nb,c\n";
  const std::string copy = Advice().setup;
  const std::string chain = Advice().edges;
  return {
      {list, "unzip", chain, "python3 -m zipfile -c FILE MEMBER"},
      {list, "tar -x", chain, "tar -czf FILE MEMBER"},
      {list, "lz4 -", chain, "lz4 -q MEMBER FILE"},
      {"0,1,0\n0,0,1\n0,0,0\n", "tr -d", "1>2 2>3 "},
      // The first row and column of a symmetric matrix must not be taken for names.
      {"0,1,0\n1,0,1\n0,1,0\n", "tr -d", "1>2 2>1 2>3 3>2 "},
      {"0.0e+00 1.0e+00 0.0e+00\n0 0 1\n0 0 0\n", "tr -d", "1>2 2>3 "},
      {",a a,b,c\r\na a,0,1,0\r\nb,0,0,1\r\nc,0,0,0\r\n", "tr -d", "a a>b b>c "},
      {"id;a;b;c\na;0;1;0\nb;0;0;1\nc;0;0;0\n", "tr -d"},
      {"\"a\"\t\"b\"\t\"c\"\n\"a\"\t0\t1\t0\n\"b\"\t0\t0\t1\n\"c\"\t0\t0\t0\n", "tr -d"},
      {"a,b,c\n0,1,0\n0,0,1\n0,0,0\n", "tr -d"},
      {"stateDiagram-v2\n  [*] --> a\n  a --> b: go\n  b-->c\n  c --> [*]\n", "sed -E"},
      {"flowchart TD\n  %% c --> a\n  a[Start] -->|go| b((x)) -- on --> c{\"y; z\"};\n", "sed -E"},
      {"@prefix x: <x:> .\nx:a x:p x:b, x:c .\n", "rapper", "x:a>x:b x:a>x:c ", copy, into_build},
      {R"(<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="x:">)"
       R"(<rdf:Description rdf:about="x:a"><x:p rdf:resource="x:b"/></rdf:Description></rdf:RDF>)",
       "rapper", "x:a>x:b ", copy, into_build},
      {R"({"predicate": {"directed": true, "nodes": [{"id": "a"}, {"id": "b"}],)"
       R"( "links": [{"source": "a", "target": "b"}]}})",
       "jq .", "a>b ", copy, into_build},
      {"a.o: a.c x/../b.h\n", "sed -E", "a.o>a.c a.o>b.h ", copy, concat(" < FILE", into_build)},
      {"*Network 1\n*Vertices 2\n1 a\n2 b\n*Arcs\n1 2\n*Network 2\n*Vertices 2\n1 b\n2 c\n*Arcs\n1 "
       "2\n",
       "csplit", chain, copy, " && reach build xx01 xx02 -o INDEX"},
      {list, "reach export", "b>a c>b ", "reach build MEMBER -o INDEX && cp INDEX FILE",
       " | reach build - --reverse -o INDEX"},
  };
}

/// The command that starts with `start` in `message`, completed where it has "reach ... -".
std::string suggested_command(const std::string& message, const std::string& start) {
  const std::size_t first = message.find(start);
  REQUIRE(first != std::string::npos);
  std::string command = message.substr(first);
  for (const char* const after : {"\n", "; if it is", "' prints"}) {
    command = command.substr(0, command.find(after));
  }
  const std::size_t ellipsis = command.find(" | reach ... -");
  return ellipsis == std::string::npos ? command : command.substr(0, ellipsis) + into_build;
}

TEST_CASE("every command that a message suggests gives the right edges") {
  for (const Advice& advice : all_advice()) {
    Sandbox box;
    box.write("MEMBER", advice.content);
    REQUIRE(box.run(advice.setup).status == 0);
    // Only an index is refused for --reverse.
    const std::string message = box.run("reach build FILE -o refused --strict --reverse").err;
    INFO(advice.content, message);
    const auto result = box.run(suggested_command(message, advice.start) + advice.then);
    CHECK_MESSAGE(result.status == 0, result.err);
    CHECK(box.run("reach export INDEX edges | tail -n +2 | cut -f 1,2 | sort | tr '\\t\\n' '> '")
              .out == advice.edges);
  }
}

}  // namespace
}  // namespace reach::test
