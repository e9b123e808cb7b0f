#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "base/fail.hpp"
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

TEST_CASE("the summary says what the room went to, if the index outgrew its input") {
  Sandbox box;
  const std::string edges = "awk 'BEGIN { for (i = 0; i < 90000; i++) print i, int(i * rand()) \"";
  const std::string build = "\" }' >edges && reach build edges --columns 1,2 -o g";
  CHECK(contains(box.run(edges + build).err, "most of the room went to "));
  const auto padded = box.run(edges + " a_long_note_at_the_end_of_each_line" + build);
  CHECK((padded.status == 0 && !contains(padded.err, "most of the room")));
  CHECK_FALSE(contains(box.run("reach upgrade g -o g").err, "most of the room"));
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
                           "seed labels", "hybrid.first_words", "lean=no", "%"}) {
    CHECK_MESSAGE(contains(text, part), std::string(part));
  }
  const auto json = nlohmann::json::parse(run("reach inspect g --json").out);
  CHECK(json["format_version"] == 2);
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
  for (const auto& [line, cause] :
       {std::pair{"reach", "Usage"},
        {"reach build edges", "-o INDEX"},
        {"reach build -o h", "too few"},
        {"reach build edges -o --lean", "the value of -o is missing"},
        {"reach build edges -o h --tmp-dir --threads=2", "--tmp-dir is missing"},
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
  CHECK_FALSE(std::filesystem::exists(*this / "--lean"));
  CHECK(run("reach build edges --output=--lean && test -f ./--lean").status == 0);
}

TEST_CASE_FIXTURE(Built, "every command that takes a vertex offers near names, and still fails") {
  for (const std::string line :
       {"reach query g app LIBC", "reach path g LIBC app", "reach between g app LIBC",
        "reach descendants g LIBC", "echo LIBC | reach ancestors g -", "reach cycles g LIBC",
        "reach inspect g --vertex LIBC", "echo app LIBC | reach query g --pairs -"}) {
    const Result result = run(line);
    CHECK_MESSAGE((result.status == 2 && contains(result.err, "'LIBC' (did you mean 'libc'?)")),
                  line, ": ", result.err);
  }
  CHECK(contains(run("echo LIBC | reach descendants g app --among -").err, "mean 'libc'?"));
}

TEST_CASE_FIXTURE(Sandbox, "a near name differs in case or version, or is the only completion") {
  write("edges",
        "openSSL zlib\n3eaaf16c 3eab0000\nms@1.0 ms@2.0\nms@2.1 ms@3.0\n@npm/fs@1 @npm/git\n");
  REQUIRE(run("reach build edges -o g --no-header").status == 0);
  for (const auto& [typed, offer] :
       {std::pair<std::string, std::string>{"OpenSsl", " (did you mean 'openSSL'?)"},
        {"3eaa", " (did you mean '3eaaf16c'?)"},
        {"zlib@1.3", " (did you mean 'zlib'?)"},
        {"@npm/fs", " (did you mean '@npm/fs@1'?)"},
        {"ms", " (did you mean 'ms@1.0', 'ms@2.0' or 'ms@2.1'?)"},
        {"ms@3", " (did you mean 'ms@3.0', 'ms@1.0' or 'ms@2.0'?)"},
        {"3ea", ""},
        {"@npm", ""},
        {"", ""}}) {
    CHECK(run("reach query g zlib '" + typed + "'").err ==
          concat("reach: g: unknown vertex '", typed, "'", offer, "\n"));
  }
}

TEST_CASE_FIXTURE(Built, "a message quotes a line's worth of a name") {
  for (const std::string line :
       {"reach query g app $n", "reach query g app -$n", "reach query g app app $n",
        "reach descendants g $n", "echo app $n | reach query g --pairs -", "reach export g $n",
        "reach $n", "echo a $n | reach build - -o h && reach path h $n a", "reach cycles h $n",
        "reach verify g --against <(echo app $n)", "reach build edges -o i --method $n",
        "reach build edges -o i --memory $n", "reach build edges -o i --columns $n"}) {
    const std::string err = run("n=$(printf 'x%.0s' {1..5000}); " + line).err;
    CHECK_MESSAGE((contains(err, "xxx...'") && !contains(err, std::string(101, 'x'))), line);
  }
}

TEST_CASE_FIXTURE(Built, "control characters in a path do not reach the terminal") {
  for (const std::string line :
       {"reach inspect $p", "reach build $p -o h", "reach build edges -o $p/h",
        "reach build edges -o h --tmp-dir $p", "reach descendants g app --among $p",
        "cp edges $p.txt; reach verify $p.txt", "reach verify g --against $p.txt",
        "echo x >> $p.txt; reach build $p.txt -o $p.reach --skip-bad-lines",
        "reach query g --pairs $p.txt", "reach query $p.reach a b", "reach verify $p.reach"}) {
    const Result result = run("p=$'a\\e]0;b\\a'; " + line);
    const std::string all = result.out + result.err;
    CHECK_MESSAGE((contains(all, R"(a\x1B]0;b\x07)") && !contains(all, "\x1B")), line);
  }
}

}  // namespace
}  // namespace reach::test
