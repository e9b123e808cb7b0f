// bench/run at a tiny scale, with shell scripts for peers. No test here depends on a time.
#include <doctest/doctest.h>

#include "base/fail.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

Sandbox::Result run_bench(Sandbox& box, const std::string& options) {
  // So short a time leaves one round for each program.
  return box.run(concat("'" REACH_BENCH_RUN "' --programs '", command_path().parent_path().native(),
                        "' --work work --out out --scale 0.0001 --pairs 50 --seconds 1e-9 ",
                        options));
}

void add_peer(Sandbox& box, const std::string& name, const std::string& script) {
  std::filesystem::create_directory(box / "peers");
  std::filesystem::permissions(box.write("peers/" + name, concat("#!/bin/sh\n", script, "\n")),
                               std::filesystem::perms::owner_all);
}

std::string answering(const std::string& figures) {
  return concat("echo ready=1 build_s=2 bytes=5000; while read -r pairs; do echo ", figures,
                "; done");
}

TEST_CASE("every part runs, and the report can be made again from what was saved") {
  Sandbox box;
  add_peer(box, "bfl", answering("query_ns=700 wrong=0"));
  add_peer(box, "pll", answering("query_ns=900 wrong=0"));
  box.run(
      "reach_bench generate random 200 2 >edges && reach_bench prepare edges data 1 && "
      "gzip <data/graph.gra >data/uniprotenc_22m.scc.gra.gz");
  const auto result =
      run_bench(box,
                "--data data --peers peers --graphs uniprot kegg --methods hybrid oreach "
                "--rows web-lean web-urls "
                "--parts queries details lean names command sizes budgets billion");
  INFO(result.err);
  REQUIRE(result.status == 0);
  CHECK(contains(result.err, "kegg: skipped"));
  for (const char* const text :
       {"| uniprot | positive | bfl | 700 |", "batch, geometric mean of 2 cases | at least 5 |",
        "Batch on two processes", "`--lean`, bytes a vertex", "| URLs |", "over `cut -f1`",
        "Time against size, on random-5", "s of `sort`", "web-urls: peak resident size",
        "web-billion: time an edge"}) {
    CHECK_MESSAGE(contains(result.out, text), text);
  }
  CHECK(contains(box.read("out/speed.svg"), "bfl, 700 ns"));
  CHECK(contains(box.read("out/sizes.svg"), "bytes a vertex"));
  CHECK(box.read("out/report.md") == result.out);
  CHECK(run_bench(box, "--parts").out == result.out);
}

TEST_CASE("a peer that is wrong, stalls, dies or babbles is reported and wins nothing") {
  Sandbox box;
  add_peer(box, "right", answering("query_ns=700 wrong=0"));
  add_peer(box, "wrong", answering("query_ns=1 wrong=3"));
  add_peer(box, "stalls", "sleep 600");
  add_peer(box, "dies", "echo 'too deep for me' >&2; exit 3");
  add_peer(box, "babbles", "echo reading the graph");
  const std::string options =
      "--peers peers --graphs mesh:100:1 --methods hybrid --parts queries --time-limit 3";
  const auto result = run_bench(box, options);
  INFO(result.err);
  CHECK(result.status == 1);
  for (const char* const text :
       {"| negative | right | 700 |", "peer wrong: 3 of 50 answers are wrong",
        "peer stalls: out of time after 3 s\n", "peer dies: too deep for me",
        "peer babbles: printed 'reading the graph' in place of ready=NUMBER"}) {
    CHECK_MESSAGE(contains(result.out, text), text);
  }
  CHECK(contains(run_bench(box, options).out, "out of time after 3 s (in an earlier run)"));
}

TEST_CASE("an answer of the index that differs from the truth fails the run") {
  Sandbox box;
  const std::string options = "--graphs mesh:100:1 --methods hybrid --parts queries";
  REQUIRE(run_bench(box, options).status == 0);
  box.run("sed -i '7s/1$/0/' work/cases/*/positive.txt");
  const auto result = run_bench(box, options);
  CHECK(result.status == 1);
  CHECK(contains(result.out, "single: 1 of 50 answers are wrong"));
  CHECK(contains(result.out, "batch: 1 of 50 answers are wrong"));
}

TEST_CASE("a graph or a method that does not exist is refused before any work") {
  Sandbox box;
  for (const char* const options : {"--graphs deep shallow", "--methods guessing"}) {
    const auto result = run_bench(box, options);
    CHECK(result.status == 2);
    CHECK(result.err.starts_with("bench/run: "));
  }
}

}  // namespace
}  // namespace reach::test
