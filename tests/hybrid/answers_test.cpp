#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/random.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/seeds.hpp"

namespace reach::test {
namespace {

/// Varies the labels (interval lists, or from no hubs to all) and the number of landmarks.
BuildOptions seeded_options(std::uint64_t seed) {
  const std::array hubs{"auto", "0", "auto", "1", "4", "all"};
  const std::array landmarks{"0", "0", "1", "3", "17", "20", "79"};
  BuildOptions options;
  options.method_options = {{"hubs", hubs[seed / 2 % hubs.size()]},
                            {"landmarks", landmarks[seed % landmarks.size()]}};
  options.lean = seed % 5 == 0;
  return options;
}

TEST_CASE("every pair of thousands of graphs is answered as a plain search answers it") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < seeds(2500); ++seed) {
    const SmallGraph graph = seeded_graph(seed, seed % 50 == 0 ? 400 : 60);
    index_of(graph, box / "g", seeded_options(seed));
    on_every_instruction_set([&] { check_all_pairs(Index::open(box / "g"), graph); });
  }
}

TEST_CASE("a budget of kilobytes gives the same answers") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < seeds(400); ++seed) {
    const SmallGraph graph = seeded_graph(seed, 200);
    const std::size_t bytes = std::size_t{6} << (10 + seed % 4);
    check_all_pairs(index_of(graph, box / "g", seeded_options(seed), bytes), graph);
  }
}

TEST_CASE("where memory stops the labels of a deep graph, landmark paths spare most searches") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    SmallGraph graph;
    graph.vertices = 900;
    for (std::uint32_t i = 0; i < 3 * graph.vertices; ++i) {
      const auto to = static_cast<std::uint32_t>(i / 3 + 1 + random.below(4 + seed));
      if (to < graph.vertices) graph.edges.emplace_back(i / 3, to);
    }
    BuildOptions options;
    options.method_options = {{"hubs", "all"}, {"landmarks", seed % 2 == 0 ? "0" : "3"}};
    const Index index = index_of(graph, box / "g", options, std::size_t{12} << (10 + seed % 3));
    REQUIRE(index.info().levels >= 256);
    check_all_pairs(index, graph);

    std::map<std::string_view, std::uint32_t> decided;
    for (std::uint32_t i = 0; i < graph.vertices * graph.vertices; ++i) {
      ++decided[index.explain(Vertex{i / graph.vertices}, Vertex{i % graph.vertices}).test];
    }
    CHECK(decided["longest path"] > 10 * decided["residual search"]);
  }
}

TEST_CASE("hub labels that rely on landmark paths are right, with cycles and with any edges") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < seeds(24); ++seed) {
    Random random(seed);
    SmallGraph graph{"braid", 1200, {}};
    for (std::uint32_t i = 0; i < 2 * graph.vertices; ++i) {
      const auto to = static_cast<std::uint32_t>(i / 2 + 1 + random.below(4 + seed % 3));
      if (to >= graph.vertices) continue;
      graph.edges.emplace_back(i / 2, to);
      if (seed % 4 == 1 && random.below(80) == 0) graph.edges.emplace_back(to, i / 2);
    }
    shuffle(graph, seed);
    BuildOptions options;
    options.method_options = {{"hubs", std::array{"0", "30", "all"}[seed % 3]},
                              {"landmarks", seed % 2 == 0 ? "0" : "79"}};
    options.lean = seed % 5 == 0;
    const Index index = index_of(graph, box / "g", options);
    REQUIRE(std::ranges::count(index.info().sections, "hybrid.paths", &Info::Section::name) == 1);
    check_all_pairs(index, graph);
  }
}

TEST_CASE("every test decides some pair") {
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
  for (const char* test :
       {"same component", "shared near landmark", "tree interval", "interval list",
        "shared far landmark", "shared hub", "residual search"}) {
    CHECK_MESSAGE(tests.contains({test, true}), std::string(test));
  }
  for (const char* test : {"topological order", "interval list", "missing near landmark",
                           "topological level", "reach bounds", "missing far landmark",
                           "Bloom signature", "no shared hub", "residual search"}) {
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

TEST_CASE("a batch is refused wherever in it a vertex is that the index lacks") {
  const Sandbox box;
  const Index index = index_of(path_graph(10), box / "g", {});
  on_every_instruction_set([&] {
    for (std::size_t place = 0; place < 70; ++place) {
      std::vector<Pair> pairs(35, {Vertex{9}, Vertex{9}});
      (place % 2 == 0 ? pairs[place / 2].from : pairs[place / 2].to) =
          Vertex{place % 3 == 0 ? 10 : 1U << 31U};
      std::vector<std::uint8_t> answers(pairs.size());
      CHECK(error_of([&] { index.reaches(pairs, answers); }).kind() == Error::Kind::argument);
      CHECK(error_of([&] {
              static_cast<void>(index.reaches(pairs[place / 2].from, pairs[place / 2].to));
            }).kind() == Error::Kind::argument);
    }
  });
}

TEST_CASE("the options of the stored closure and of the screen are accepted, and change nothing") {
  const Sandbox box;
  const SmallGraph graph = seeded_graph(3, 200);
  const Info plain = index_of(graph, box / "g", {}).info();
  BuildOptions options;
  options.method_options = {{"closure", "matrix"}, {"screen", "yes"}};
  const Index index = index_of(graph, box / "g", options);
  CHECK(index.info().sections.size() == plain.sections.size());
  check_all_pairs(index, graph);
}

}  // namespace
}  // namespace reach::test
