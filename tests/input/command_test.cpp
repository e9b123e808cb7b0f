#include <doctest/doctest.h>

#include "base/fail.hpp"
#include "reach/pairs.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// A sandbox with the index g.
struct WithIndex : Sandbox {
  WithIndex() {
    write("edges", "a\tb\nb\tNew York\nNew York\tLee, \"A\"\n1\t2\nx,y\tz\nstart\tend\n");
    REQUIRE(run("reach build edges -o g").status == 0);
  }

  Result ask(const std::string& pairs, const std::string& options = "") {
    write("pairs", pairs);
    return run("reach query g --pairs pairs " + options);
  }
};

TEST_CASE("several files and pipes make one graph, each with its own header") {
  Sandbox box;
  box.write("one.csv", "source,target\n1,2\n");
  box.write("two.tsv", "to\tfrom\nb\t2\n");
  const auto built = box.run("echo 'b c' | reach build one.csv <(zstd -c two.tsv) - -o g");
  CHECK(built.status == 0);
  CHECK(contains(built.err, "one.csv: edge list, separated by commas, header"));
  CHECK(contains(built.err, "4 vertices, 3 edges"));
  CHECK(box.run("reach query g 1 c").out == "yes\n");
}

TEST_CASE("the options reach the reader, and a refused file leaves no index") {
  Sandbox box;
  box.write("e", "k:y:x\n1:b:a\n2:c:b\n1::c\n");
  const std::string build = "reach build e -o g --delimiter : --columns x,y --where k=1 --reverse";
  CHECK(box.run(build).status == 2);
  CHECK(!exists(box / "g"));
  CHECK(contains(box.run(build + " --skip-bad-lines").err, "skipped 1 bad line"));
  CHECK(box.run("printf 'b a\\na b\\nb c\\n' | reach query g --pairs -").out ==
        "yes\nno\nunknown\n");
  for (const std::string wrong :
       {"--columns x", "--delimiter ab", "--where k", "--header --no-header"}) {
    CHECK(contains(box.run("reach build e -o h " + wrong).err, "Usage"));
  }
}

TEST_CASE("a strict build keeps the old index, and a strict check fails") {
  Sandbox box;
  box.write("good", "source,target\na,b\n");
  box.write("odd", "source,target\na,b\n#c,d\n");
  REQUIRE(box.run("reach build good -o g --strict").status == 0);
  const std::string index = box.read("g");
  for (const char* const line :
       {"reach build odd -o g", "reach build /dev/null -o g", "head -1 good | reach build - -o g",
        "(cat good; echo x) | reach build - -o g --skip-bad-lines", "reach verify g --against odd",
        "reach query g --pairs odd"}) {
    const auto result = box.run(concat(line, " --strict"));
    CHECK(result.status == 2);
    CHECK(contains(result.err, "refused under --strict"));
    CHECK(bool(box.read("g") == index));
  }
}

TEST_CASE("a strict update takes a file of one change, or of none") {
  Sandbox box;
  REQUIRE(box.run("printf 'mallory staff\\nstaff admin\\nadmin staff\\nstart end\\n' | reach build "
                  "- -o g")
              .status == 0);
  box.write("one", "mallory admin\n");
  box.write("new", "eve admin\n");
  box.write("none", "# no changes\n");
  box.write("header", "source,target\n");
  for (const auto& [inputs, edges] :
       std::vector<std::pair<std::string, int>>{{"g one", 5},
                                                {"one g", 5},
                                                {"<(gzip < g) new", 5},
                                                {"g none header /dev/null", 4},
                                                {"g --without none --without header", 4},
                                                {"g one new --without one", 5}}) {
    const auto result = box.run(concat("reach build ", inputs, " -o h --strict"));
    CHECK_MESSAGE(contains(result.err, concat(" ", edges, " edges")), result.err);
  }
  box.write("unknown", "user role\n");
  box.write("like_comment", "#news admin\n");
  box.write("like_header", "start end\n");
  for (const char* const inputs : {"g unknown", "g unknown unknown", "one", "one none",
                                   "g like_header", "g like_comment", "g --without like_header"}) {
    const auto result = box.run(concat("reach build ", inputs, " -o h --strict"));
    CHECK_MESSAGE(contains(result.err, "refused under --strict"), inputs);
  }
}

#ifndef REACH_SANITIZED  // A sanitizer's shadow memory would count.
TEST_CASE("thirty thousand files and their warnings stay within the smallest budget") {
  Sandbox box;
  const auto result = box.run(R"sh(
    mkdir -p a/b/c/d/e/f/g/h && awk 'BEGIN { for (i = 0; i < 30000; i++) {
      file = "a/b/c/d/e/f/g/h/dependencies-" i; printf "%0120d-a %0120d-b\n", i, i > file; close(file)
    } }' && env time -f %M -o peak reach build a/b/c/d/e/f/g/h/* -o g --memory 64M 2>said &&
    grep -c '^warning' said)sh");
  CHECK(result.out == "30000\n");
  CHECK(std::stoul(box.read("peak")) <= 64 * 1024);
}
#endif

TEST_CASE("the options for comments, quotes, lists, nulls and names reach the reader") {
  Sandbox box;
  box.write("e", "source,target\n#a,\"b|c\nd,NA\n");
  const std::string options = " --no-comments --no-quotes --split '|' --null NA --strict";
  CHECK(contains(box.run("reach build e -o g" + options).err, "4 vertices, 2 edges"));
  CHECK(box.run("reach verify g --against e" + options).status == 0);
  CHECK(box.run("echo '#a,\"b' | reach query g --pairs - --no-comments --no-quotes").out ==
        "yes\n");
  box.write("d", R"(digraph { "a\nb" [label=x] c [label=y] "a\nb" -> c })");
  CHECK(box.run(R"(reach build d -o g --names ids --split '\n' && reach query g b c)").out ==
        "yes\n");
}

TEST_CASE("the parts of a list are found among the vertices, in memory or not") {
  Sandbox box;
  box.run(
      "(echo source,target; seq 400000 | awk '{ printf \"%080d,r\\n\", $1 }'; "
      "printf 'x,%080d|%080d\\n' 5000 399999) > e");
  for (const char* const memory : {"64M", "512M"}) {
    CHECK(contains(box.run(concat("reach build e -o g --strict --memory ", memory)).err,
                   "--split '|'"));
  }
}

TEST_CASE("blank nodes belong to their file") {
  Sandbox box;
  box.write("1.nt", "<x:a> <x:p> _:b0 .\n");
  box.write("2.nt", "_:b0 <x:p> <x:b> .\n<x:c> <x:p> _:b0 .\n_:b1 <x:p> <x:a> .\n");
  box.write("3.nt", "_:b1 <x:p> _:b0 .\n_:b2 <x:p> \"text\" .\n");
  CHECK(contains(box.run("reach build 1.nt 2.nt 3.nt -o g").err, "9 vertices, 5 edges"));
  box.write("pairs", "x:a x:b\nx:c x:b\n_:b0#2 x:b\n_:b1 _:b0\n_:b1#3 _:b0#3\n_:b2 _:b0\n");
  CHECK(box.run("reach query g --pairs pairs").out == "no\nyes\nyes\nyes\nyes\nno\n");
  CHECK(box.run("reach verify g --against 1.nt 2.nt 3.nt").status == 0);
}

TEST_CASE("a token without end is refused") {
  for (const char* const start :
       {"digraph { ", "digraph { \"", "digraph { a [label=<", "digraph { /*",
        "graph_for_greach\\n2\\n0: ", "graph_for_greach\\n1\\n#", "<x:a> <x:p> \"", "a b\\nc "}) {
    const auto result = Sandbox().run(
        concat("(printf '", start, "'; tr '\\0' 1 < /dev/zero) | reach build - -o g --memory 64M"));
    CHECK(result.status == 2);
    CHECK(contains(result.err, "longer than"));
  }
}

TEST_CASE("more vertices than the disk holds are refused where they are declared") {
  Sandbox box;
  // The limit on a file's size stands in for a small disk.
  for (const char* const file :
       {"%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n1 2\n",
        "p sp 4000000000 1\na 1 2 1\n", "% asym unweighted\n% 1 4000000000 4000000000\n1 2\n"}) {
    box.write("e", file);
    CHECK(contains(box.run("ulimit -f 100000; reach build e -o g --memory 64M").err,
                   "declares 4000000000 vertices"));
  }
}

TEST_CASE("messages keep control characters and long names from the terminal") {
  Sandbox box;
  box.write("e\x1B[2J", "source,target\na,b\n#" + std::string(3000, 'x') + ",b\n");
  for (const char* const line : {"reach build e?[[]2J -o g", "reach build e?[[]2J -o g --strict",
                                 "reach query g --pairs e?[[]2J --no-comments"}) {
    const std::string said = box.run(line).err;
    CHECK(contains(said, "e\\x1B[2J"));
    CHECK((!contains(said, "\x1B") && !contains(said, std::string(101, 'x'))));
  }
}

TEST_CASE("the index does not depend on the threads, nor on how a pipe cuts the bytes") {
  CHECK(
      Sandbox()
          .run("seq 200000 | awk '{ print $1 % 999, $1 % 7777 ? $1 % 1001 : \"root\" }' > e && "
               "reach build e -o a --threads 1 && dd if=e bs=999 | reach build - -o b --threads 3 "
               "&& cmp a b")
          .status == 0);
}

TEST_CASE_FIXTURE(WithIndex,
                  "each pair gets a line, and an unknown vertex is an error at the end") {
  const auto known = ask("# c\na b\n\nb a\n");
  CHECK(known.out == "yes\nno\n");
  CHECK(known.status == 0);
  CHECK(known.err.empty());
  const auto unknown = ask("a b\na nobody\n01 2\n1 2");
  CHECK(unknown.out == "yes\nunknown\nunknown\nyes\n");
  CHECK(unknown.status == 2);
  CHECK(contains(unknown.err, "pairs:2: unknown vertex 'nobody'"));
  CHECK(ask("").status == 0);
}

TEST_CASE_FIXTURE(WithIndex, "pair files get the care that edge files get") {
  for (const char* const pairs :
       {"a\tNew York\nb\ta\n", "a,New York\r\nb,a\r\n", "a \"New York\"\rb a",
        "\xEF\xBB\xBFsep=;\nTo;From\nNew York;a\n;\na;b\n", "Title\n,src,dst\n0,a,b\n1,b,a\n",
        "a b\nNew York\ta\n", "a,\"Lee, \"\"A\"\"\"\n\"Lee, \"\"A\"\"\",b\n", "x,y z\nz x,y\n",
        "a b 1\nb a 0\n"}) {
    INFO(pairs);
    CHECK(ask(pairs).out == "yes\nno\n");
  }
  CHECK(run("printf 'a b\\n' | iconv -t UTF-16 | xz -0 | reach query g --pairs -").out == "yes\n");
  CHECK(ask("a,b\na,b\na,b\na,b\nx,y\tz\nb a\n").out == "yes\nyes\nyes\nyes\nyes\nno\n");
  CHECK(ask("p,q,r\nb,_,a\n", "--columns r,p").out == "yes\n");
}

TEST_CASE_FIXTURE(WithIndex, "pairs may come as arrows or as an SQL shell prints them") {
  for (const char* const pairs :
       {"a -> New York\nb -> a\n", " p | q\n---+---\n a | New York\n b | a\n(2 rows)\n\n",
        "+---+---+\n| p | q |\n+---+---+\n| a | b |\n| b | a |\n+---+---+\n"}) {
    INFO(pairs);
    CHECK(ask(pairs, "--strict").out == "yes\nno\n");
  }
}

TEST_CASE_FIXTURE(WithIndex, "a comment that has the shape of a pair gets a warning") {
  CHECK(contains(ask("a,b\n#a,b\n").err, "--no-comments"));
  CHECK(contains(ask("a,b # 9\n").err, "--no-comments"));
  CHECK(ask("a,b\n#a,b\na,b # 9\n", "--no-comments").out == "yes\nunknown\nunknown\n");
}

TEST_CASE_FIXTURE(WithIndex, "no pair is lost to a guess at a header") {
  CHECK(ask("start end\na b\n").out == "yes\nyes\n");
  CHECK(ask("foo bar\n1 2\n").out == "unknown\nyes\n");
  CHECK(ask("foo bar\n1 2\n", "--header").out == "yes\n");
  CHECK(ask("from to\na b\nfrom to\n").out == "yes\nunknown\n");
  CHECK(ask("u v\nfrom to\na b\n").out == "unknown\nunknown\nyes\n");
}

TEST_CASE_FIXTURE(WithIndex, "a bad line stops the answers there, or is answered unknown") {
  const auto stopped = ask("a b\nb a\nb\na b\n");
  CHECK(stopped.out == "yes\nno\n");
  CHECK(stopped.status == 2);
  CHECK(contains(stopped.err, "pairs:3:"));
  const auto skipped = ask("a b\nb \"a\nb\na b\n", "--skip-bad-lines");
  CHECK(skipped.out == "yes\nunknown\nunknown\nyes\n");
  CHECK(skipped.status == 2);
}

TEST_CASE_FIXTURE(WithIndex, "a program that writes a line at a time gets each answer at once") {
  CHECK(run("coproc reach query g --pairs -\n"
            "for pair in '1 2\\n' '# c\\nb a\\r\\n' 'a\\tNew York\\r' 'a é\\n'; do\n"
            "  printf \"$pair\" >&${COPROC[1]}; read -t 60 answer <&${COPROC[0]}; echo $answer\n"
            "done")
            .out == "yes\nno\nyes\nunknown\n");
}

TEST_CASE_FIXTURE(WithIndex, "answers stay in order over many batches") {
  std::string pairs;
  std::string answers;
  for (int i = 0; i < 100'000; ++i) {
    pairs += i % 7 == 0 ? "a\t\"Lee, \"\"A\"\"\"\n" : i % 11 == 0 ? "a\tq\n" : "New York\tb\n";
    answers += i % 7 == 0 ? "yes\n" : i % 11 == 0 ? "unknown\n" : "no\n";
  }
  CHECK(bool(ask(pairs).out == answers));
}

TEST_CASE_FIXTURE(WithIndex, "stats go to standard error and leave the answers as they are") {
  const auto result = ask("a b\nb a\n", "--stats");
  CHECK(result.out == "yes\nno\n");
  CHECK(contains(result.err, "decided by"));
  CHECK(contains(result.err, "of 2 pairs"));
}

TEST_CASE_FIXTURE(WithIndex, "the pair reader gives names, lines and vertices") {
  const Index index = Index::open(*this / "g");
  PairReader reader(index, write("pairs", "from,to\n\na,nobody\nb\n"));
  const auto rows = reader.next();
  REQUIRE(rows.size() == 1);
  CHECK(rows[0].line == 3);
  CHECK(bool(rows[0].from == index.find("a")));
  CHECK(!rows[0].to);
  CHECK(std::string(rows[0].to_name) == "nobody");
  CHECK(error_of([&] { reader.next(); }).kind() == Error::Kind::input);
}

}  // namespace
}  // namespace reach::test
