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

TEST_CASE(
    "the parts for queries and builds run, and the report can be made again from what was saved") {
  Sandbox box;
  add_peer(box, "bfl", answering("query_ns=700 wrong=0"));
  add_peer(box, "pll", answering("query_ns=900 wrong=0"));
  std::filesystem::create_directory_symlink(command_path().parent_path(), box / "old");
  box.run(
      "reach_bench generate random 200 2 >edges && reach_bench prepare edges data 1 && "
      "gzip <data/graph.gra >data/uniprotenc_22m.scc.gra.gz && "
      "sed 's/[0-9][0-9]*/GO:&/g' edges | tee own.tsv | zstd >data/go-relations.tsv.zst");
  const auto result =
      run_bench(box,
                "--data data --peers peers old --graphs real uniprot own.tsv --methods oreach "
                "--rows web-lean web-urls go-relations git-commits --thorough "
                "--parts queries details formats budgets billion");
  INFO(result.err);
  REQUIRE(result.status == 0);
  CHECK(contains(result.err, "git-objects: skipped"));
  for (const char* const text :
       {"| go-relations | bfl 700 |", "| uniprot | bfl 700 |", "| own.tsv | bfl 700 |",
        "| headline | 2 |", "| others | 2 |", "| 0.005 | 0.005 |\n", "| oreach | bfl | pll |",
        "| old, headline |", "| ÷ old |", "| 1.00 (1.00) |", "Two processes", "| web-urls |",
        "| go-relations | 197 | 400 |", "| Geometric mean |", "| citation-billion | 10,000 |",
        "| OBO Graphs |", "| Speed-up, 64 cores |"}) {
    CHECK_MESSAGE(contains(result.out, text), text);
  }
  CHECK(contains(box.read("out/speed.svg"), "bfl 700 ns"));
  CHECK(box.read("out/report.md") == result.out);
  CHECK(run_bench(box, "--parts").out == result.out);
}

TEST_CASE("the questions get the answers of igraph, git and SQLite") {
  Sandbox box;
  REQUIRE(
      box.run("mkdir data && seq 2 99 | awk '{ print \"t\" $1 \"\\tt\" int($1 / 2) }' | "
              "tee data/ncbi-taxonomy.tsv | sed 's/$/\\tis_a/; 0~3s/is_a/part_of/; 0~7s/is_a/x/' "
              ">data/go-relations.tsv && git init -q history && "
              "cd history && git config user.name A && git config user.email a@example.org && "
              "c() { git commit -q --allow-empty -m $1; } && c 1 && git branch side && c 2 && "
              "git checkout -q side && c 3 && git merge -q --no-edit -")
          .status == 0);
  const auto result =
      run_bench(box, "--data data --repository history --parts questions relations layers");
  INFO(result.err);
  REQUIRE(result.status == 0);
  for (const char* const text :
       {"| Counts of go-relations | igraph |", "| Merge bases of diverged commits | git |",
        "| Ahead and behind of 1,000 branches | git", "| A page of all documents |",
        "| `closure --via`, ten times the input |",
        "| Closure of ncbi-taxonomy, UNION ALL | SQLite |", "| is_a,part_of, searched |",
        "| permissions, 1,000 |"}) {
    CHECK_MESSAGE(contains(result.out, text), text);
  }
}

TEST_CASE("the papers' counts are read from the indexes") {
  Sandbox box;
  // A diamond, and an edge that the transitive reduction drops. A spanning forest has three edges,
  // which leaves one cross arc.
  box.write("human_dag_uniq.gra", "graph_for_greach\n4\n0: 1 2 3 #\n1: 3 #\n2: 3 #\n3: #\n");
  const auto result = run_bench(box, "--data . --graphs human --parts papers");
  INFO(result.err, result.out);
  REQUIRE(result.status == 0);
  for (const char* const text :
       {"| human, ferrari-l, KB | 770 | 0.113 |", "traversal pairs | 11,486 |",
        "| human, oreach, % of negative pairs without a search | over 95 | 100 |",
        "| human, rdd, lower bound for level 1 | - | 1 / 1 |"}) {
    CHECK_MESSAGE(contains(result.out, text), text);
  }
}

#ifndef REACH_SANITIZED  // Python and PostgreSQL cannot load a module that has the sanitizers.
TEST_CASE("Python, Dask and SQL get the answers of their rivals") {
  Sandbox box;
  box.run("reach_bench generate random 200 2 | sed 's/[0-9][0-9]*/GO:&/g' >go-relations.tsv");
  const auto result =
      run_bench(box, "--data . --graphs go-relations --parts python libraries dask sql");
  INFO(result.err, result.out);
  REQUIRE(result.status == 0);
  for (const char* const text :
       {"| go-relations, pairs in NumPy arrays | C++ |", "200 shortest paths | igraph |",
        "| go-relations, networkx |", "| go-relations, sqlite3 |", "| go-relations, from a path |",
        "| SQLite, go-relations, one term |"}) {
    CHECK_MESSAGE(contains(result.out, text), text);
  }
}
#endif

TEST_CASE("a mean caps each ratio at 10, and each case has its own fastest peer") {
  Sandbox box;
  std::filesystem::create_directory(box / "out");
  box.write("out/results.json", R"({"conditions": "", "failures": {}, "parts": {"queries": {
    "git-commits": {"vertices": 9, "edges": 8, "text_bytes": 4194304, "bytes": 2097152,
                    "label_bytes": 1048576, "build_s": 3, "programs": {
      "single": {"positive": {"ns": 10}, "negative": {"ns": 50}},
      "batch": {"positive": {"ns": 5}, "negative": {"ns": 8}},
      "ids": {"positive": {"ns": 5}, "negative": {"ns": 5}},
      "peer a": {"positive": {"ns": 900}, "negative": {"ns": 20}, "bytes": 524288},
      "peer b": {"positive": {"ns": 400}, "negative": {"ns": 30}},
      "peer c": {"failure": "out of memory"}}}}}})");
  const std::string report = run_bench(box, "--parts").out;
  for (const char* const text :
       {"| headline | 2 | 2.00 | 5.00 | 6.32 | 0.400 (git-commits, negative) |",
        "| its first five | 2 | 2.00 |",
        "| b 400 | 10.0 / 5.00 | 40.0 / 80.0 | a 20.0 | 50.0 / 8.00 | 0.400 / 2.50 |",
        "| 9 | 8 | 4.00 | 2.00 | 3.00 | 1.00 | 0.500 | - | - |", "peer c: out of memory"}) {
    CHECK_MESSAGE(contains(report, text), text);
  }
}

TEST_CASE("the ratios of builds, their means and the serial share come from the saved figures") {
  Sandbox box;
  const auto row = [](const char* name, int seconds) {
    return concat('"', name, R"(": {"build_s": )", seconds, R"(, "one_thread_s": 10, "sort_s": 2,
      "serial": 0.2, "threads": 2, "vertices": 9, "edges": 8, "budget": 67108864, "peak_bytes": 1048576,
      "bytes": 2097152, "spilled_bytes": 800, "scratch_bytes": 0,
      "many": {"serial": 0.1, "two_way": 0.3, "processor": 1.1, "speed_up_16": 3.5,
               "speed_up_64": 3.9},
      "programs": {"release old": {"build_s": 20}}})");
  };
  std::filesystem::create_directory(box / "out");
  box.write("out/results.json",
            concat(R"({"conditions": "", "failures": {}, "parts": {"budgets": {)", row("web", 4),
                   ",", row("deep", 9), ",", row("git-objects-256", 99), "}}}"));
  const std::string report = run_bench(box, "--parts").out;
  for (const char* const text :
       {"| deep | 9 | 8 | 64 | 1.00 | 0 | 9.00 | 0.450 | 4.50 | 0.900 | 20.0 |",
        "| deep | 10.0 | 30.0 | 1.10 | 3.50 | 3.90 |",
        "| Geometric mean | - | - | - | 1.00 | - | 6.00 | 0.300 | 3.00 | 0.600 | 20.0 |",
        "| web | 2.00 | - | 100 |"}) {
    CHECK_MESSAGE(contains(report, text), text);
  }
}

TEST_CASE("named pairs are timed, and a failure of the earlier release leaves the row") {
  Sandbox box;
  add_peer(box, "reach", "echo 'needs more memory' >&2; exit 2");
  box.run("reach_bench generate random 200 2 | sed 's/[0-9][0-9]*/n&/g' >git-objects.tsv");
  const auto result = run_bench(box,
                                "--data . --peers peers --parts budgets --thorough "
                                "--rows git-objects-256 citation");
  INFO(result.err, result.out);
  CHECK(result.status == 0);
  CHECK(contains(result.out, "git-objects-256, release peers: needs more memory"));
  CHECK(contains(result.out.substr(result.out.find("Positive, ns")), "| git-objects-256 |"));
  CHECK((contains(result.out, "KiB a read") || contains(result.out, "uncached: skipped")));
}

TEST_CASE("an index that depends on the number of threads fails the run") {
  Sandbox box;
  add_peer(box, "reach", concat("'", command_path().native(), R"(' "$@" || exit
    case "$*" in *--threads*) echo >>"$4" ;; esac)"));
  box.run("ln -s \"$(command -v reach_bench)\" peers/");
  const auto result = run_bench(box, "--programs peers --parts budgets --rows path");
  CHECK(result.status == 1);
  CHECK(contains(result.out, "path: the index has other bytes when it is built on one thread"));
}

TEST_CASE("a peer that is wrong, stalls, dies or babbles is reported and wins nothing") {
  Sandbox box;
  add_peer(box, "right", answering("query_ns=700 wrong=0"));
  add_peer(box, "wrong", answering("query_ns=1 wrong=3"));
  add_peer(box, "stalls", "sleep 600");
  add_peer(box, "dies", "echo 'too deep for me' >&2; exit 3");
  add_peer(box, "babbles", "echo reading the graph");
  const std::string options = "--peers peers --graphs mesh:100:1 --time-limit 3";
  const auto result = run_bench(box, options);
  INFO(result.err);
  CHECK(result.status == 1);
  for (const char* const text :
       {"| mesh:100:1 | right 700 |", "peer wrong: 3 of 50 answers are wrong",
        "peer stalls: out of time after 3 s\n", "peer dies: too deep for me",
        "peer babbles: printed 'reading the graph' in place of ready=NUMBER"}) {
    CHECK_MESSAGE(contains(result.out, text), text);
  }
  CHECK(contains(run_bench(box, options).out, "out of time after 3 s (in an earlier run)"));
}

TEST_CASE("an answer of the index that differs from the truth fails the run") {
  Sandbox box;
  const std::string options = "--graphs mesh:100:1";
  REQUIRE(run_bench(box, options).status == 0);
  box.run("sed -i '7s/1$/0/' work/cases/*/positive.txt");
  const auto result = run_bench(box, options);
  CHECK(result.status == 1);
  CHECK(contains(result.out, "single: 1 of 50 answers are wrong"));
  CHECK(contains(result.out, "batch: 1 of 50 answers are wrong"));
}

TEST_CASE("an unknown graph or a missing peer is refused before any work") {
  Sandbox box;
  for (const char* const options : {"--graphs deep shallow", "--peers absent"}) {
    const auto result = run_bench(box, options);
    CHECK(result.status == 2);
    CHECK(result.err.starts_with("bench/run: "));
  }
}

}  // namespace
}  // namespace reach::test
