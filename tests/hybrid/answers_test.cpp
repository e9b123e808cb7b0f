#include <doctest/doctest.h>

#include <set>

#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// From no landmark and no label to all of both, so that each tier has pairs to decide.
BuildOptions seeded_options(std::uint64_t seed) {
  const std::array hubs{"0", "1", "4", "auto", "all"};
  const std::array landmarks{"0", "0", "1", "3", "17", "20", "79"};
  BuildOptions options;
  options.method_options = {{"closure", "none"},
                            {"hubs", hubs[seed % hubs.size()]},
                            {"landmarks", landmarks[seed % landmarks.size()]}};
  options.lean = seed % 3 == 0;
  return options;
}

TEST_CASE("every pair of thousands of graphs is answered as a plain search answers it") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 2500; ++seed) {
    const SmallGraph graph = seeded_graph(seed, seed % 50 == 0 ? 400 : 60);
    const Index index = index_of(graph, box / "g", seeded_options(seed));
    on_every_instruction_set([&] { check_all_pairs(index, graph); });
  }
}

TEST_CASE("a budget of kilobytes gives the same answers") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 200);
    const std::size_t bytes = std::size_t{6} << (10 + seed % 4);
    check_all_pairs(index_of(graph, box / "g", seeded_options(seed), bytes), graph);
  }
}

TEST_CASE("every test of every tier decides some pair") {
  const Sandbox box;
  std::set<std::pair<std::string_view, bool>> tests;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 300);
    const Index index = index_of(graph, box / "g", seeded_options(seed));
    for (std::uint32_t i = 0; i < graph.vertices * graph.vertices; ++i) {
      const auto why = index.explain(Vertex{i / graph.vertices}, Vertex{i % graph.vertices});
      tests.emplace(why.test, why.reachable);
    }
  }
  for (const char* test : {"same component", "shared near landmark", "tree interval",
                           "shared far landmark", "shared hub", "residual search"}) {
    CHECK_MESSAGE(tests.contains({test, true}), std::string(test));
  }
  for (const char* test :
       {"topological order", "source or sink", "missing near landmark", "topological level",
        "reach bounds", "missing far landmark", "Bloom signature", "no shared hub",
        "residual signature", "residual search"}) {
    CHECK_MESSAGE(tests.contains({test, false}), std::string(test));
  }
}

TEST_CASE("a chain of 40 diamonds is searched without following its paths") {
  const Sandbox box;
  const SmallGraph graph = diamond_chain(40);
  for (std::uint64_t seed = 0; seed < 35; ++seed) {
    check_all_pairs(index_of(graph, box / "g", seeded_options(seed)), graph);
  }
}

}  // namespace
}  // namespace reach::test
