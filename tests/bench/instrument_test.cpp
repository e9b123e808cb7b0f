// The benchmark's graphs and pairs, held to the tests' own oracle.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "base/fail.hpp"
#include "support/graphs.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

using Numbers = std::vector<std::uint32_t>;

/// The integers of each line that has any.
std::vector<Numbers> rows_of(std::string text) {
  std::replace(text.begin(), text.end(), ':', ' ');
  std::vector<Numbers> rows;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    Numbers row;
    for (std::uint32_t number = 0; words >> number;) row.push_back(number);
    if (!row.empty()) rows.push_back(row);
  }
  return rows;
}

/// From an edge list or a .gra file.
SmallGraph graph_of(const std::string& text) {
  SmallGraph graph;
  const auto rows = rows_of(text);
  for (std::size_t line = text.starts_with("graph_for_greach") ? 1 : 0; line < rows.size();
       ++line) {
    const Numbers& row = rows[line];
    graph.vertices = std::max(graph.vertices, *std::max_element(row.begin(), row.end()) + 1);
    for (std::size_t i = 1; i < row.size(); ++i) graph.edges.emplace_back(row[0], row[i]);
  }
  return graph;
}

std::string output_of(Sandbox& box, const std::string& line) {
  const auto result = box.run(line);
  INFO(line, ": ", result.err);
  REQUIRE(result.status == 0);
  return result.out;
}

void check_answers(const Oracle& oracle, const std::string& pairs, std::size_t count) {
  const auto rows = rows_of(pairs);
  CHECK(rows.size() == count);
  for (const Numbers& row : rows) REQUIRE(oracle.reaches(row[0], row[1]) == (row[2] == 1));
}

TEST_CASE("each shape has the edges and the cycles that it promises") {
  struct Promise {
    std::string words;
    std::size_t edges;
    std::uint32_t most_components;
    std::uint32_t top_level;  // 0 for any.
  };
  Sandbox box;
  for (const Promise& promise : {Promise{"random 300 4", 1200, 300, 0},
                                 {"kron 256 8", 2048, 256, 0},
                                 {"web 256 8", 2048, 128, 0},
                                 {"deep 300 3", 897, 300, 0},
                                 {"citation 300 1", 299, 300, 0},
                                 {"path 300 1", 299, 300, 299},
                                 {"ring 300 1", 300, 1, 0},
                                 {"mesh 100 1", 180, 100, 18}}) {
    CAPTURE(promise.words);
    const SmallGraph graph = graph_of(output_of(box, "reach_bench generate " + promise.words));
    const Oracle oracle(graph);
    CHECK(graph.edges.size() == promise.edges);
    CHECK(oracle.components() <= promise.most_components);
    const bool cyclic = promise.words.starts_with("web") || promise.words.starts_with("ring");
    CHECK((oracle.components() < graph.vertices) == cyclic);
    const Numbers levels = oracle.levels();
    if (promise.top_level > 0)
      CHECK(*std::max_element(levels.begin(), levels.end()) == promise.top_level);

    const auto rising = std::count_if(graph.edges.begin(), graph.edges.end(),
                                      [](const auto& edge) { return edge.first < edge.second; });
    CHECK(std::abs(static_cast<double>(rising) / static_cast<double>(promise.edges) - 0.5) < 0.15);
  }
}

TEST_CASE("uniform and prepared pairs agree with the oracle") {
  Sandbox box;
  // More than 512 vertices that reach far, so that sampling takes several sweeps.
  for (const std::string shape : {"web 2048 2", "random 1500 5", "deep 1500 2", "mesh 100 1"}) {
    CAPTURE(shape);
    output_of(box, concat("reach_bench generate ", shape, " >edges"));
    const Oracle raw(graph_of(box.read("edges")));
    check_answers(raw, output_of(box, "reach_bench uniform edges 3000"), 3000);

    output_of(box, "reach_bench prepare edges case 3000");
    const SmallGraph dag = graph_of(box.read("case/graph.gra"));
    const Oracle condensed(dag);
    CHECK(condensed.components() == dag.vertices);
    check_answers(condensed, box.read("case/positive.txt"), 3000);
    check_answers(condensed, box.read("case/negative.txt"), 3000);
    CHECK_FALSE(contains(box.read("case/positive.txt"), " 0\n"));
    CHECK_FALSE(contains(box.read("case/negative.txt"), " 1\n"));
  }
}

TEST_CASE("citation graphs are those of the published figures") {
  Sandbox box;
  // The second graph has papers with more citations than a word has bits.
  CHECK(output_of(box, "reach_bench generate citation 5000 3 | cksum") == "1370909207 143251\n");
  CHECK(output_of(box, "reach_bench generate citation 300 100 | cksum") == "126315233 226953\n");
}

TEST_CASE("streamed pairs agree with the oracle, and the pairs with a path come first") {
  Sandbox box;
  const Oracle oracle(graph_of(output_of(box, "reach_bench generate citation 1500 4")));
  check_answers(oracle, output_of(box, "reach_bench stream citation 1500 4 3000 | tee pairs"),
                6000);
  CHECK(output_of(box, "cut -d' ' -f3 pairs | uniq -c | xargs") == "3000 1 3000 0\n");
  CHECK(contains(box.run("reach_bench stream web 2048 2 10").err, "only citation"));
}

TEST_CASE("positive pairs lie as far apart as reachable pairs do, and hardly repeat") {
  Sandbox box;
  output_of(box, "reach_bench generate path 1000 1 >edges && reach_bench prepare edges . 5000");
  const Oracle oracle(graph_of(box.read("graph.gra")));
  const auto rows = rows_of(box.read("positive.txt"));
  double sum = 0;
  for (const Numbers& row : rows) sum += oracle.distance(row[0], row[1]);
  // Over all pairs of a path the mean is a third of its length; from uniform sources, a quarter.
  CHECK(sum / 5000 == doctest::Approx(1000.0 / 3).epsilon(0.05));
  CHECK(std::set(rows.begin(), rows.end()).size() > 4950);
}

TEST_CASE("every timing subcommand catches a wrong answer") {
  Sandbox box;
  box.write("edges", "0 1\n1 2\n");
  box.write("pairs", "2 0 1\n0 2 1\n");
  box.write("names", "0\n1\n2\n");
  output_of(box, "reach build edges -o index");
  for (const char* const words :
       {"single index", "batch index", "single-names index names", "search edges"}) {
    CHECK(output_of(box, concat("echo pairs | reach_bench peer ", words)).ends_with(" wrong=1\n"));
  }
  for (const char* const command : {"latency", "first", "parallel"}) {
    const auto result = box.run(concat("reach_bench ", command, " index pairs"));
    CHECK(result.status == 2);
    CHECK(contains(result.err, "answers are wrong"));
  }
}

TEST_CASE("names become integers in their order, and all names or a sample are kept") {
  Sandbox box;
  box.write("named", "a b\tc\tis_a\nc\t7\r\n7\ta b\n");
  const auto result = box.run("reach_bench number names 10 <named");
  CHECK(result.out == "0\t1\n1\t2\n2\t0\n");
  CHECK(result.err == "names=3 text_bytes=22\n");
  CHECK(output_of(box, "sort names") == "7\na b\nc\n");
  CHECK(output_of(box, "reach_bench number names <named >edges && cat names") == "a b\nc\n7\n");
  CHECK(contains(box.run("echo a b | reach_bench number names 10").err, "line 1 has no tab"));
}

TEST_CASE("the timing of names lists the descendants of each, and refuses an unknown one") {
  Sandbox box;
  box.write("names", "a\nb\nc\n");
  output_of(box, "printf 'a b\\nb c\\n' | reach build - -o index");
  CHECK(output_of(box, "reach_bench names index names").ends_with(" listed=3\n"));
  CHECK(box.run("echo d >>names; reach_bench names index names").status == 2);
}

TEST_CASE("a line that is no edge is refused with its line number") {
  Sandbox box;
  box.write("edges", "0 1\n1 x\n");
  const auto result = box.run("reach_bench prepare edges case 10");
  CHECK(result.status == 2);
  CHECK(contains(result.err, "edges:2: expected integers"));
  CHECK(contains(box.run("reach_bench prepare absent case 10").err, "cannot read absent"));
}

}  // namespace
}  // namespace reach::test
