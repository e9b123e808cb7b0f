// Graphs that are shaped to give long interval lists or hidden nodes, and grids.
#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

TEST_CASE("short and long lists are searched rightly, with narrow entries and wide ones") {
  const Sandbox box;
  // Source s has an edge to one sink in 2^(s / 2 + 1), and the last few sources to every other.
  constexpr std::uint32_t sources = 40;
  for (const std::uint32_t count : {30'000U, 65'535U, 65'536U}) {
    for (const bool reversed : {false, true}) {
      SmallGraph graph{"sets", count, {}};
      std::vector<Pair> pairs;
      std::vector<std::uint8_t> truth;
      std::mt19937 random(count);
      for (std::uint32_t source = 0; source < sources; ++source) {
        for (std::uint32_t sink = sources; sink < count; ++sink) {
          const auto [from, to] = reversed ? std::pair(sink, source) : std::pair(source, sink);
          truth.push_back(random() % (2U << (source < 32 ? source / 2 : 0)) == 0 ? 1 : 0);
          if (truth.back() != 0) graph.edges.emplace_back(from, to);
          pairs.push_back({Vertex{from}, Vertex{to}});
        }
      }
      BuildOptions options;
      options.lean = true;
      options.method_options = {{"landmarks", "0"}};
      REQUIRE(has_section(index_of(graph, box / "g", options, 256U << 20U), "intervals.lists"));
      on_every_instruction_set([&] {
        const Index index = Index::open(box / "g", {.verify = true});
        std::vector<std::uint8_t> answers(pairs.size());
        index.reaches(pairs, answers);
        CHECK(answers == truth);
        for (std::size_t i = 0; i < pairs.size(); i += 7) {
          if (index.reaches(pairs[i].from, pairs[i].to) != (truth[i] != 0)) FAIL(i);
        }
      });
    }
  }
}

/// Like a commit history: each vertex follows the previous one, and some also an earlier one.
SmallGraph history(std::uint32_t count, std::uint64_t seed) {
  SmallGraph graph{"history", count, {}};
  std::mt19937_64 random(seed);
  for (std::uint32_t vertex = 1; vertex < count; ++vertex) {
    const auto earlier = [&] { return vertex - 1 - random() % std::min(vertex, 40U); };
    graph.edges.emplace_back(vertex, random() % 4 == 0 ? earlier() : vertex - 1);
    if (random() % 5 == 0) graph.edges.emplace_back(vertex, earlier());
  }
  shuffle(graph, seed);
  return graph;
}

TEST_CASE("interval lists are made in a workspace that holds a small part of them") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const SmallGraph graph = history(800, seed);
    const Index index = index_of(graph, box / "g", {}, std::size_t{12} << (10 + seed % 3));
    CHECK(has_section(index, "intervals.lists"));
    check_all_pairs(index, graph);
  }
}

/// Like the trees of a repository: each has the files of the previous tree, except for a few.
SmallGraph snapshots(std::uint32_t count, std::uint32_t files, std::uint64_t seed) {
  const bool has_cycles = seed % 4 < 2;
  SmallGraph graph{"snapshots", count + files, {}};
  std::mt19937_64 random(seed);
  std::vector<bool> present(files, true);
  for (std::uint32_t tree = 0; tree < count; ++tree) {
    present[random() % files].flip();
    for (std::uint32_t file = 0; file < files; ++file) {
      if (present[file]) graph.edges.emplace_back(tree, count + file);
    }
    if (tree % 7 == 1) graph.edges.emplace_back(tree, tree - 1);
    if (tree % 7 == 1 && has_cycles) graph.edges.emplace_back(tree - 1, tree);
  }
  for (std::uint32_t file = 9; file < files; file += 9) {
    graph.edges.emplace_back(count + file, count + random() % file);
  }
  shuffle(graph, seed);
  return graph;
}

TEST_CASE("hidden nodes change no answer, and no component's number") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const SmallGraph graph = snapshots(150, 200, seed);
    BuildOptions options;
    options.method_options = {{"hubs", std::array{"0", "5", "all"}[seed % 3]},
                              {"landmarks", seed % 2 == 0 ? "0" : "79"}};
    options.lean = seed >= 12;
    const Index index = index_of(graph, box / "g", options);
    REQUIRE(has_section(index, "hybrid.components"));
    check_all_pairs(index, graph);

    const Index plain = index_of(graph, box / "plain", {});
    for (std::uint32_t vertex = 0; vertex < graph.vertices; ++vertex) {
      CHECK(component_of(index, Vertex{vertex}) == component_of(plain, Vertex{vertex}));
    }
  }
}

TEST_CASE("the words of a grid leave hardly a pair without a path to a search") {
  const Sandbox box;
  constexpr std::uint32_t side = 32;
  SmallGraph grid{"grid", side * side, {}};
  for (std::uint32_t vertex = 0; vertex < grid.vertices; ++vertex) {
    if (vertex % side > 0) grid.edges.emplace_back(vertex - 1, vertex);
    if (vertex >= side) grid.edges.emplace_back(vertex - side, vertex);
  }
  shuffle(grid, 1);
  BuildOptions options;
  options.method_options = {{"hubs", "0"}};
  const Index index = index_of(grid, box / "g", options);
  check_all_pairs(index, grid);
  std::uint64_t searched = 0;
  for (std::uint32_t i = 0; i < grid.vertices * grid.vertices; ++i) {
    const Explanation why = index.explain(Vertex{i / grid.vertices}, Vertex{i % grid.vertices});
    searched += !why.reachable && why.searched > 0 ? 1 : 0;
  }
  CHECK(searched < grid.vertices * grid.vertices / 100);
}

}  // namespace
}  // namespace reach::test
