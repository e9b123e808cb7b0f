#include <doctest/doctest.h>

#include <algorithm>
#include <future>
#include <set>

#include "base/random.hpp"
#include "methods/settings.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// A method, values to try for its options, and all the answers that its tests can give.
struct Repertoire {
  std::string name;
  std::map<std::string, std::vector<std::string>> choices;
  std::set<std::string> findings;

  [[nodiscard]] BuildOptions options(std::uint64_t seed) const {
    Random random(seed);
    Values values;
    for (const auto& [option, words] : choices) values[option] = words[random.below(words.size())];
    return method(name, values);
  }
};

Repertoire ferrari(const std::string& name) {
  Repertoire all{name,
                 {{"k", {"1", "2", "3", "9"}},
                  {"seeds", {"0", "0", "1", "3", "17", "70"}},
                  {"cover", {"greedy", "optimal"}}},
                 {"no: topological order", "no: topological level", "yes: shared seed",
                  "no: missing seed", "no: outside all intervals", "yes: exact interval",
                  "yes: guided search", "no: guided search"}};
  if (name == "ferrari-g") all.choices["c"] = {"1", "2", "4"};
  return all;
}

std::vector<Repertoire> repertoires() {
  return {
      {"intervals", {}, {"yes: exact interval", "no: outside all intervals"}},
      ferrari("ferrari-l"),
      ferrari("ferrari-g"),
      {"grail",
       {{"d", {"1", "2", "3", "5"}},
        {"traversal", {"random", "pairs", "bottom-up", "bottom-up-pairs"}},
        {"exceptions", {"yes", "no"}}},
       {"no: label not contained", "yes: guided search", "no: guided search", "yes: no exception",
        "no: direct exception", "no: indirect exception"}},
      {"oreach",
       {{"d", {"0", "1", "2", "4", "5"}},
        {"k", {"0", "0", "1", "3", "16", "70"}},
        {"p", {"1", "75"}},
        {"h", {"0", "8"}},
        {"fallback", {"search", "hubs"}}},
       {"no: B2 weak components", "no: B4 topological order", "no: B5 forward level",
        "no: B6 backward level", "yes: S1 supportive vertex between",
        "no: S2 supportive vertex before", "no: S3 supportive vertex after", "yes: T1 high index",
        "no: T2 past max index", "yes: T3 at max index", "yes: T4 low index",
        "no: T5 before min index", "yes: T6 at min index", "yes: bidirectional search",
        "no: bidirectional search", "yes: shared hub", "no: no shared hub"}},
      {"rdd",
       {{"depth", {"1", "2", "5", "1024"}}},
       {"no: topological orders", "yes: first forest", "yes: deeper forest", "no: no anchor",
        "yes: chains of the residue", "no: chains of the residue"}},
  };
}

TEST_CASE("every method and option answers every pair as a plain search does") {
  const Sandbox box;
  for (const Repertoire& each : repertoires()) {
    for (std::uint64_t seed = 0; seed < 330; ++seed) {
      INFO(flags(each.options(seed)));
      const SmallGraph graph = seeded_graph(seed, seed % 15 == 0 ? 300 : 60);
      check_all_pairs(index_of(graph, box / "g", each.options(seed)), graph);
    }
  }
}

// Few seeds above draw both the default d and the default k.
TEST_CASE("O'Reach's short way answers every pair as a plain search does") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const SmallGraph graph = seeded_graph(seed, seed % 15 == 0 ? 300 : 80);
    check_all_pairs(index_of(graph, box / "g", method("oreach")), graph);
  }
}

TEST_CASE("every test of every method decides some pair, and only a search counts components") {
  const Sandbox box;
  for (Repertoire each : repertoires()) {
    std::set<std::string> findings;
    std::size_t miscounted = 0;
    for (std::uint64_t seed = 0; seed < 44; ++seed) {
      const SmallGraph graph = seeded_graph(seed, 100);
      const Index index = index_of(graph, box / "g", each.options(seed));
      for (std::uint32_t i = 0; i < graph.vertices * graph.vertices; ++i) {
        const auto why = index.explain(Vertex{i / graph.vertices}, Vertex{i % graph.vertices});
        findings.insert((why.reachable ? "yes: " : "no: ") + std::string(why.test));
        miscounted += (why.searched > 0) != why.test.ends_with("search") ? 1 : 0;
      }
    }
    INFO(each.name);
    each.findings.insert("yes: same component");
    CHECK(findings == each.findings);
    CHECK(miscounted == 0);
  }
}

TEST_CASE("every method takes graphs with no vertex, no edge, one component, or countless paths") {
  const Sandbox box;
  for (const BuildOptions& options : usual_settings()) {
    INFO(flags(options));
    for (const SmallGraph& graph : {SmallGraph{"empty", 0, {}}, SmallGraph{"dust", 5, {}},
                                    ring_graph(1), ring_graph(9), diamond_chain(40)}) {
      check_all_pairs(index_of(graph, box / "g", options), graph);
    }
  }
}

TEST_CASE("every method takes a path whose levels pass 16 bits") {
  const Sandbox box;
  SmallGraph graph = path_graph(140'000);
  const auto names = shuffle(graph, 1);
  for (const BuildOptions& options : usual_settings()) {
    INFO(flags(options));
    const Index index = index_of(graph, box / "g", options, 8 * ample_bytes);
    for (const std::uint32_t far : {1, 65'535, 65'536, 65'537, 131'072, 139'999}) {
      CHECK(index.reaches(Vertex{names[0]}, Vertex{names[far]}));
      CHECK_FALSE(index.reaches(Vertex{names[far]}, Vertex{names[0]}));
    }
  }
}

TEST_CASE("every method says what it stores for a vertex") {
  const Sandbox box;
  // Either 0 or 1 takes 3 into its subtree, and the other has a cross arc to it.
  const SmallGraph graph{"fork and join", 4, {{0, 2}, {0, 3}, {1, 3}}};
  const auto stored = [&](const BuildOptions& options, std::uint32_t vertex) {
    const auto fields = describe(index_of(graph, box / "g", options), Vertex{vertex});
    return Values(fields.begin(), fields.end());
  };
  CHECK(stored(method("intervals"), 1)["intervals"] == "1 to 1, 3 to 3");
  CHECK(stored(method("ferrari-l", {{"k", "1"}}), 0)["intervals"] == "0 to 3 (approximate)");
  CHECK(stored(method("ferrari-g", {{"seeds", "2"}}), 3)["seeds that reach it"] == "0, 1");
  CHECK(stored(method("grail", {{"d", "3"}}), 0).size() == 3);
  CHECK(stored(method("oreach"), 3)["forward level"] == "1");
  CHECK(stored(method("rdd"), 2)["entry anchors"] == "none");
}

TEST_CASE("threads may each search several indexes by turns") {
  const Sandbox box;
  const std::vector graphs{seeded_graph(11, 40), seeded_graph(22, 200), seeded_graph(5, 120)};
  const std::vector indexes{index_of(graphs[0], box / "a", method("grail", {{"d", "1"}})),
                            index_of(graphs[1], box / "b", method("oreach", {{"k", "0"}})),
                            index_of(graphs[2], box / "c", method("ferrari-l", {{"seeds", "0"}}))};
  const std::vector<Oracle> oracles(graphs.begin(), graphs.end());
  const auto count_wrong = [&](std::uint64_t seed) {
    Random random(seed);
    std::size_t wrong = 0;
    for (std::size_t turn = 0; turn < 60'000; ++turn) {
      const std::size_t i = turn % graphs.size();
      const auto from = static_cast<std::uint32_t>(random.below(graphs[i].vertices));
      const auto to = static_cast<std::uint32_t>(random.below(graphs[i].vertices));
      wrong += indexes[i].reaches(Vertex{from}, Vertex{to}) != oracles[i].reaches(from, to) ? 1 : 0;
    }
    return wrong;
  };
  auto other = std::async(std::launch::async, count_wrong, 1);
  CHECK(count_wrong(2) == 0);
  CHECK(other.get() == 0);
}

}  // namespace
}  // namespace reach::test
