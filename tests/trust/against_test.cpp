// Comparing an index with its edge files.
#include <doctest/doctest.h>

#include <set>

#include "base/random.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "verify/comparer.hpp"

namespace reach::test {
namespace {

/// How the index differs from the graph, found in a workspace of kilobytes. Empty if it does not.
std::string difference(const Sandbox& box, const Index& index, const SmallGraph& graph,
                       std::optional<std::uint64_t> searches = {}) {
  Workspace workspace(std::size_t{8} << 10U, box.folder(), 1);
  Comparison tally;
  try {
    Comparer comparer(workspace, index, tally);
    comparer.add_vertices(0, graph.vertices);
    for (const auto& [from, to] : graph.edges) comparer.add_edges(std::array{IdEdge{from, to}});
    comparer.finish(box.folder(), searches);
  } catch (const Comparer::Difference& found) {
    return found.text;
  }
  CHECK(tally.edges == graph.edges.size());
  return "";
}

bool same_answers(const SmallGraph& a, const SmallGraph& b) {
  const Oracle first(a);
  const Oracle second(b);
  for (std::uint32_t from = 0; from < a.vertices; ++from) {
    for (std::uint32_t to = 0; to < a.vertices; ++to) {
      if (first.reaches(from, to) != second.reaches(from, to)) return false;
    }
  }
  return true;
}

TEST_CASE("an index of any method matches its edges, and is stale once one comes or goes") {
  const Sandbox box;
  const auto all = methods();
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const SmallGraph graph = seeded_graph(seed, seed % 10 == 0 ? 300 : 40);
    if (graph.edges.empty()) continue;
    BuildOptions options;
    options.method = all[seed % all.size()].name;
    options.lean = seed % 3 == 0;
    const Index index = index_of(graph, box / "g", options);
    INFO(seed, " ", graph.shape);
    CHECK(difference(box, index, graph) == "");
    CHECK(difference(box, index, graph, 5) == "");

    SmallGraph changed = graph;
    Random random(seed);
    if (seed % 2 == 0) {
      changed.edges.pop_back();
    } else {
      changed.edges.emplace_back(random.below(graph.vertices), random.below(graph.vertices));
    }
    const bool same_edges = std::set(graph.edges.begin(), graph.edges.end()) ==
                            std::set(changed.edges.begin(), changed.edges.end());
    // A stale index is detected without a search, but a search that finds a wrong answer reports
    // it.
    const std::string found = difference(box, index, changed);
    if (!same_answers(graph, changed)) {
      CHECK(contains(found, "but the index says"));
      CHECK(difference(box, index, changed, 0) != "");
    } else if (same_edges || !options.lean) {
      CHECK(found.empty() == same_edges);
    }
  }
}

TEST_CASE("a search whose stack does not fit in memory still finds everything") {
  const Sandbox box;
  SmallGraph broom{"broom", 4001, {}};
  for (std::uint32_t i = 1; i <= 2000; ++i) {
    broom.edges.insert(broom.edges.end(), {{0, i}, {i, 2000 + i}, {2000 + i, 0}});
  }
  const Index index = index_of(broom, box / "g");
  CHECK(difference(box, index, broom, 4) == "");
  broom.edges.pop_back();
  CHECK(difference(box, index, broom, 0) ==
        "there is no path from '2000' to '0', but the index says yes");
}

TEST_CASE("verify --against exits with 1 for a stale index, and says what differs") {
  Sandbox box;
  box.run("printf 'a b\\nb c\\n' > one; printf 'c d\\na d\\n' > two; reach build one two -o g");
  const auto matching = box.run("tac two one one | gzip > all.gz; reach verify g --against all.gz");
  CHECK(matching.status == 0);
  CHECK(matching.out == "g: sound, and matches 6 edges and 16 pairs from 4 searches\n");
  CHECK(box.run("reach verify g --against one two --memory 64M --tmp-dir .").status == 0);
  CHECK(box.run("reach verify g --against one --against - < two").status == 0);

  const std::vector<std::pair<std::string, std::string>> cases{
      {"c d\\na d\\nd x", "the edges have the vertex 'x'; the index has not"},
      {"a c", "the index has the vertex 'd'; the edges have not"},
      {"c d\\nd a", "there is an edge from 'd' to 'a', but the index says no"},
      {"b d\\na d", "there is no path from 'c' to 'd', but the index says yes"},
      {"c d", "the index has an edge from 'a' to 'd' that is gone"},
      {"c d\\na d\\nb d", "the index was built without the edge from 'b' to 'd'"},
  };
  for (const auto& [edges, words] : cases) {
    const auto result = box.run("printf '" + edges + "\\n' | reach verify g --against one -");
    CHECK(result.status == 1);
    CHECK(result.out == "");
    CHECK_MESSAGE(contains(result.err, "g: stale: " + words), result.err);
  }
  CHECK(box.run("reach verify g --against missing").status == 2);
  CHECK(box.run("reach verify g one").status == 2);
}

TEST_CASE("verify --against reads the edges with the options of build") {
  Sandbox box;
  box.run("printf 'a b\\nb c\\n' > edges; reach build edges --reverse -o g");
  CHECK(box.run("reach verify g --against edges --reverse").status == 0);
  CHECK(box.run("reach verify g --against edges").status == 1);
}

}  // namespace
}  // namespace reach::test
