#include <doctest/doctest.h>

#include <set>

#include "base/random.hpp"
#include "condense/dag.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/seeds.hpp"
#include "support/streams.hpp"

namespace reach::test {
namespace {

void check_condensation(Workspace& workspace, const SmallGraph& graph) {
  INFO(graph.shape, ", ", workspace.budget.limit(), " bytes");
  const Dag dag = condense(workspace, streamed(workspace, graph));
  const Oracle oracle(graph);
  const auto component = all_of(dag.component_of);
  REQUIRE(dag.components == oracle.components());
  REQUIRE(component.size() == graph.vertices);

  const auto levels = oracle.levels();
  CHECK(dag.levels == *std::max_element(levels.begin(), levels.end()) + 1);
  const Buffer<std::uint32_t> level = load(workspace, dag.level.backward);
  for (std::uint32_t a = 0; a < graph.vertices; ++a) {
    REQUIRE(level[raw(component[a])] == levels[a]);
    for (std::uint32_t b = 0; b < graph.vertices; ++b) {
      if ((component[a] == component[b]) != oracle.together(a, b) ||
          (component[a] > component[b] && oracle.reaches(a, b))) {
        FAIL("vertices ", a, " and ", b, " are in the wrong components");
      }
    }
  }

  BothWays<std::set<Links::value_type>> expected;
  for (const auto& [from, to] : graph.edges) {
    if (component[from] == component[to]) continue;
    expected.forward.emplace(raw(component[from]), raw(component[to]));
    expected.backward.emplace(raw(component[to]), raw(component[from]));
  }
  for (const Direction way : directions) {
    CHECK(dag.neighbours[way].lengths.size() == dag.components);
    CHECK(links_of(dag.neighbours[way]) == Links(expected[way].begin(), expected[way].end()));
  }
}

TEST_CASE("components, their order and the levels are right when everything fits") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < seeds(500); ++seed) {
    Workspace workspace(ample_bytes, box.folder(), 1);
    check_condensation(workspace, seeded_graph(seed, 100));
    CHECK(workspace.scans == 1);
  }
}

TEST_CASE("they are right after many scans, when only the vertices fit") {
  const Sandbox box;
  std::uint64_t most_scans = 0;
  for (std::uint64_t seed = 0; seed < seeds(1000); ++seed) {
    SmallGraph graph = seeded_graph(seed, 250);
    // Shortcut edges change no component, and make the graph too large for one in-memory search.
    const Oracle oracle(graph);
    Random random(seed);
    for (std::uint32_t i = 0; i < 30 * graph.vertices; ++i) {
      const auto to = static_cast<std::uint32_t>(random.below(graph.vertices));
      if (oracle.reaches(i / 30, to)) graph.edges.emplace_back(i / 30, to);
    }
    Workspace workspace(std::max<std::size_t>(Workspace::least_bytes, 38 * graph.vertices + 800),
                        box.folder(), 1);
    check_condensation(workspace, graph);
    CHECK(workspace.contraction_rounds == 0);
    most_scans = std::max(most_scans, workspace.scans);
  }
  CHECK(most_scans >= 5);
}

TEST_CASE("they are right after many rounds of contraction, when the vertices do not fit") {
  const Sandbox box;
  std::uint64_t most_rounds = 0;
  int refusals = 0;
  for (std::uint64_t seed = 0; seed < seeds(600); ++seed) {
    Workspace workspace(Workspace::least_bytes << (seed % 2), box.folder(),
                        1 + static_cast<unsigned>(seed % 3));
    try {
      check_condensation(workspace, seeded_graph(seed, 500));
    } catch (const Error& error) {
      REQUIRE(contains(error.what(), "too dense"));
      ++refusals;
    }
    most_rounds = std::max(most_rounds, workspace.contraction_rounds);
  }
  CHECK(most_rounds >= 10);
  CHECK(refusals < 30);
}

TEST_CASE("a shallow graph with no cycle or few is peeled, though too dense to contract") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    SmallGraph graph{"random", 500, {{7, 7}}};
    while (graph.edges.size() < 500 * (2 + seed % 20)) {
      graph.edges.emplace_back(std::minmax({random.below(500), random.below(500)}));
    }
    if (seed % 2 == 0) graph.edges.insert(graph.edges.end(), {{498, 499}, {499, 498}});
    shuffle(graph, seed);
    Workspace workspace(2 * Workspace::least_bytes, box.folder(),
                        1 + static_cast<unsigned>(seed % 3));
    check_condensation(workspace, graph);
    CHECK(workspace.contraction_rounds == 0);
  }
}

TEST_CASE("a path whose ids follow it takes two scans and a search, whichever way they run") {
  const Sandbox box;
  SmallGraph graph = path_graph(600);
  for (int way = 0; way < 2; ++way) {
    Workspace workspace(Workspace::least_bytes, box.folder(), 1);
    check_condensation(workspace, graph);
    CHECK(workspace.scans <= 3);
    for (auto& [from, to] : graph.edges) std::swap(from, to);
  }
}

TEST_CASE("leaves that share a few hubs go in one round, wherever the hubs are") {
  const Sandbox box;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    const std::uint32_t hubs = 1 + seed % 20;
    SmallGraph graph{"hubs and leaves", 900, {}};  // Too many to peel.
    for (std::uint32_t i = hubs * hubs; i < graph.vertices * hubs; ++i) {
      graph.edges.push_back(seed % 3 == 0 ? std::pair(i % hubs, i / hubs)
                                          : std::pair(i / hubs, i % hubs));
    }
    shuffle(graph, seed);
    Workspace workspace(Workspace::least_bytes, box.folder(), 1);
    CHECK(condense(workspace, streamed(workspace, graph)).levels == 2);
    CHECK(workspace.contraction_rounds == 1);
  }
}

TEST_CASE("a graph too dense to shrink is refused early, with the budget that would do") {
  SmallGraph graph{"dense", 400, {}};
  for (std::uint32_t i = 0; i < 400 * 20; ++i)
    graph.edges.emplace_back(i % 400, (i + i / 400 + 1) % 400);
  const Sandbox box;
  Workspace workspace(Workspace::least_bytes, box.folder(), 1);
  const Error error = error_of([&] { condense(workspace, streamed(workspace, graph)); });
  CHECK(error.kind() == Error::Kind::memory);
  CHECK(contains(error.what(), "--memory 64M would do"));
  CHECK(workspace.contraction_rounds == 1);

  const Error with_later =
      error_of([&] { condense(workspace, streamed(workspace, graph), 800U << 20U); });
  CHECK(contains(with_later.what(), "--memory 928M would do"));
}

}  // namespace
}  // namespace reach::test
