#include <doctest/doctest.h>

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
