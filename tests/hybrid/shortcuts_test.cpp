#include <doctest/doctest.h>

#include <map>
#include <set>

#include "base/random.hpp"
#include "format/hybrid.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

using format::hybrid::PairHash;

BuildOptions with(const char* closure, const char* screen) {
  BuildOptions options;
  options.method_options = {{"closure", closure}, {"screen", screen}};
  return options;
}

std::set<std::string> shortcuts_of(const Index& index) {
  std::set<std::string> names;
  for (const Info::Part& part : index.info().parts) {
    if (part.name == "screen" || part.name.starts_with("closure")) names.insert(part.name);
  }
  return names;
}

/// How many of all pairs each test decides.
std::map<std::string_view, std::size_t> tally(const Index& index) {
  std::map<std::string_view, std::size_t> counts;
  for (std::uint32_t from = 0; from < index.vertex_count(); ++from) {
    for (std::uint32_t to = 0; to < index.vertex_count(); ++to) {
      ++counts[index.explain(Vertex{from}, Vertex{to}).test];
    }
  }
  return counts;
}

TEST_CASE("each shortcut, alone or behind the screen, answers every pair as a plain search does") {
  const Sandbox box;
  const std::array closures{"matrix", "table", "none", "auto"};
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const SmallGraph graph = seeded_graph(seed, seed % 25 < 2 ? 400 : 70);
    BuildOptions options = with(closures[seed % 4], seed % 4 == 2 || seed % 7 == 0 ? "yes" : "no");
    options.method_options.insert(options.method_options.end(),
                                  {"landmarks", seed % 3 == 0 ? "2" : "79"});
    const Index index = index_of(graph, box / "g", options);
    if (graph.vertices > 0) REQUIRE(!shortcuts_of(index).empty());
    on_every_instruction_set([&] { check_all_pairs(index, graph); });
  }
}

TEST_CASE("a budget of kilobytes still makes a screen, and a closure only if that fits") {
  const Sandbox box;
  std::set<std::size_t> counts;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 300);
    const Index index = index_of(graph, box / "g", with(seed % 2 == 0 ? "matrix" : "table", "yes"),
                                 std::size_t{6} << (10 + seed % 5));
    CHECK(shortcuts_of(index).contains("screen"));
    counts.insert(shortcuts_of(index).size());
    check_all_pairs(index, graph);
  }
  CHECK(counts == std::set<std::size_t>{1, 2});
}

TEST_CASE("a full bucket passes on the pairs that it may have lost") {
  const Sandbox box;
  std::size_t passed_on = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 300);
    const Index index = index_of(graph, box / "g", with("table", "no"));
    passed_on += std::size_t{graph.vertices} * graph.vertices - tally(index)["closure table"];
    check_all_pairs(index, graph);
  }
  CHECK(passed_on > 0);
}

TEST_CASE("pairs with the same tag never share a bucket, in the smallest table allowed") {
  Random random(1);
  for (const unsigned bits : {16U, 17U, 20U, 24U}) {
    const std::uint32_t vertices = (1U << bits) - 1;
    for (const std::uint64_t more : {0, 1, 1000}) {
      const PairHash hash(vertices, PairHash::least_buckets(vertices) + more);
      const auto to = static_cast<std::uint32_t>(random.below(vertices));
      const std::uint32_t step = 1U << (31 - bits);
      std::set<std::uint32_t> buckets;
      for (std::uint32_t from = 5; from < vertices; from += step) {
        if (hash(from, to).tag != hash(5, to).tag) FAIL("the tags differ");
        if (!buckets.insert(hash(from, to).bucket).second) FAIL(bits, " bits: ", from, " ", to);
      }
      CHECK(buckets.size() == PairHash::least_buckets(vertices));
    }
  }
}

TEST_CASE("the screen decides nearly all pairs of a bow tie") {
  const Sandbox box;
  SmallGraph graph{"bow tie", 600, {}};
  for (std::uint32_t i = 0; i < 200; ++i) {
    graph.edges.insert(graph.edges.end(), {{i, (i + 1) % 200}, {200 + i, i}, {i, 400 + i}});
  }
  const Index index = index_of(graph, box / "g", with("none", "yes"));
  CHECK(tally(index)["screen"] > 600 * 599);
  check_all_pairs(index, graph);
}

TEST_CASE("a large sparse graph gets a screen and a table unasked, and a lean one only a screen") {
  const Sandbox box;
  constexpr std::uint32_t count = 150'000;
  Random random(1);
  SmallGraph graph{"sparse", count, {}};
  std::vector<std::vector<std::uint32_t>> successors(count);
  for (std::uint32_t i = 0; i < 3 * count / 2; ++i) {
    const auto [from, to] = std::minmax({random.below(count), random.below(count)});
    graph.edges.emplace_back(from, to);
    successors[from].push_back(static_cast<std::uint32_t>(to));
  }
  std::vector<Pair> pairs;
  std::vector<std::uint8_t> truth;
  for (std::uint32_t from = 0; from < count; ++from) {
    std::set<std::uint32_t> reached{from};
    for (const std::uint32_t each : reached) {  // Edges lead to higher numbers.
      reached.insert(successors[each].begin(), successors[each].end());
    }
    std::vector<std::uint32_t> asked(reached.begin(), reached.end());
    for (int i = 0; i < 3; ++i) asked.push_back(static_cast<std::uint32_t>(random.below(count)));
    for (const std::uint32_t to : asked) {
      pairs.push_back({Vertex{from}, Vertex{to}});
      truth.push_back(reached.contains(to) ? 1 : 0);
    }
  }

  for (const bool lean : {false, true}) {
    BuildOptions options;
    options.lean = lean;
    const Index index = index_of(graph, box / "g", options, 256U << 20U);
    index.verify();
    CHECK(shortcuts_of(index) == (lean ? std::set<std::string>{"screen"}
                                       : std::set<std::string>{"closure table", "screen"}));
    std::vector<std::uint8_t> answers(pairs.size());
    index.reaches(pairs, answers);
    CHECK((answers == truth));
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      if (index.reaches(pairs[i].from, pairs[i].to) != (truth[i] == 1)) FAIL("pair ", i);
    }
  }
}

TEST_CASE("a small dense graph gets a matrix unasked") {
  const Sandbox box;
  CHECK(shortcuts_of(index_of(path_graph(2000), box / "g", {})) ==
        std::set<std::string>{"closure matrix"});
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
    }
  });
}

}  // namespace
}  // namespace reach::test
