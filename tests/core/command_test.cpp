#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "support/sandbox.hpp"

namespace reach::test {
namespace {

struct Built : Sandbox {
  Built() {
    write("edges", "app lib\nlib libc\nlibc lib\napp lib\ndocs docs\n");
    built = run("reach build edges -o g");
  }

  Result built;
};

TEST_CASE_FIXTURE(Built, "build prints a summary on standard error, and nothing else") {
  CHECK(built.status == 0);
  CHECK(built.out.empty());
  CHECK(contains(built.err, "g: 4 vertices, 5 edges, 3 components"));
  CHECK_FALSE(contains(built.err, "\r"));
}

TEST_CASE_FIXTURE(Built, "on a terminal, build shows its stages") {
  const Result result = run("script -qec 'reach build edges -o g' /dev/null");
  CHECK(contains(result.out, "finding components, scan 1  [...................."));
}

TEST_CASE_FIXTURE(Built, "query exits with 0 for yes, 1 for no, and 2 for a vertex that it names") {
  const Result yes = run("reach query g app libc");
  CHECK((yes.status == 0 && yes.out == "yes\n"));
  const Result no = run("reach query g libc app");
  CHECK((no.status == 1 && no.out == "no\n"));
  const Result unknown = run("reach query g app -- -lost");
  CHECK((unknown.status == 2 && unknown.out.empty()));
  CHECK(contains(unknown.err, "unknown vertex '-lost'"));
  CHECK(run("reach query g app libc >/dev/full").status == 2);
}

TEST_CASE_FIXTURE(Built, "inspect shows the counts, the options, the sections and the parts") {
  const std::string text = run("reach inspect g").out;
  for (const char* part : {"interval arrays", "topological levels", "supportive-vertex bitsets",
                           "seed labels", "hybrid.vertices", "lean=no", "%"}) {
    CHECK_MESSAGE(contains(text, part), std::string(part));
  }
  const auto json = nlohmann::json::parse(run("reach inspect g --json").out);
  CHECK(json["format_version"] == 1);
  CHECK(json["method"] == "hybrid");
  CHECK(json["vertices"] == 4);
  CHECK(json["edges"] == 5);
  CHECK(json["components"] == 3);
  CHECK(json["file_bytes"] == read("g").size());
  CHECK(json["sections"][0].contains("bytes"));
}

TEST_CASE_FIXTURE(Built, "verify exits with 0 if sound, 1 if not, and 2 if it cannot read") {
  CHECK(run("reach verify g").status == 0);
  CHECK(run("reach verify edges").status == 1);
  CHECK(run("head -c -1 g >cut; reach verify cut").status == 1);
  CHECK(run("reach verify missing").status == 2);
}

TEST_CASE_FIXTURE(Built, "a wrong command line exits with 2 and says what is wrong") {
  for (const auto& [line, cause] : {std::pair{"reach", "Usage"},
                                    {"reach build edges", "-o INDEX"},
                                    {"reach build -o h", "too few"},
                                    {"reach build edges -o h --threads 0", "from 1"},
                                    {"reach build edges -o h --threads -2", "whole number"},
                                    {"reach build edges -o h --memory lots", "not a size"},
                                    {"reach build edges -o h -o i", "more than once"},
                                    {"reach query g a b c", "too many"},
                                    {"reach inspect g --jso", "--jso"}}) {
    const Result result = run(line);
    const std::string command = line;
    CHECK_MESSAGE((result.status == 2 && contains(result.err, cause)), command, ": ", result.err);
  }
  CHECK_FALSE(std::filesystem::exists(*this / "h"));
}

}  // namespace
}  // namespace reach::test
