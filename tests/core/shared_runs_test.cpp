#include "graph/building/shared_runs.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "base/random.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/streams.hpp"

namespace reach::test {
namespace {

using Edges = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

Edges distinct(const Edges& edges) {
  const std::set set(edges.begin(), edges.end());
  return {set.begin(), set.end()};
}

struct Shared {
  std::uint32_t hidden;
  Edges edges;

  friend bool operator==(const Shared&, const Shared&) = default;
};

Shared shared(const SmallGraph& graph, std::size_t bytes, std::uint64_t hash_mask = ~0ULL) {
  const Sandbox box;
  Workspace workspace(bytes, box.folder(), 2);
  const RowStreams<Vertex> lists = streamed(workspace, graph).forward;
  const auto result = share_runs(workspace, lists, hash_mask);
  return result ? Shared{result->hidden, links_of(result->lists)} : Shared{0, links_of(lists)};
}

/// Checks `result` against every guarantee of SharedRuns.
void check_stands_for(const Shared& result, const SmallGraph& graph) {
  REQUIRE(result.edges == distinct(result.edges));
  const std::uint32_t real = graph.vertices;
  std::vector<std::vector<std::uint32_t>> lists(real + result.hidden);
  std::vector<bool> listed(lists.size());
  for (const auto& [from, to] : result.edges) {
    lists.at(from).push_back(to);
    listed.at(to) = true;
  }
  for (std::uint32_t node = real; node < lists.size(); ++node) {
    REQUIRE((listed[node] && lists[node].size() >= 2 && lists[node].back() < node));
  }
  Edges expanded;
  for (std::uint32_t from = 0; from < real; ++from) {
    for (auto open = lists[from]; !open.empty();) {
      const std::uint32_t to = open.back();
      open.pop_back();
      if (to < real) {
        expanded.emplace_back(from, to);
      } else {
        open.insert(open.end(), lists[to].begin(), lists[to].end());
      }
    }
  }
  std::sort(expanded.begin(), expanded.end());
  REQUIRE(expanded == distinct(graph.edges));
}

TEST_CASE("shared runs stand for the same edges, in fewer, under any budget") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const SmallGraph graph = versions_graph(seed, 400);
    const Shared result = shared(graph, ample_bytes);
    check_stands_for(result, graph);
    CHECK(result.edges.size() < distinct(graph.edges).size() / 2);
    CHECK(shared(graph, Workspace::least_bytes) == result);
  }
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const SmallGraph graph = seeded_graph(seed);
    check_stands_for(shared(graph, ample_bytes), graph);
  }
}

TEST_CASE("runs with equal hashes are shared only if they are equal") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const SmallGraph graph = versions_graph(seed, 200);
    for (const std::uint64_t mask : {0U, 0xFU, 0x3FFU}) {
      check_stands_for(shared(graph, ample_bytes, mask), graph);
    }
  }
}

TEST_CASE("a sample tells a large graph with shared runs from one without") {
  const SmallGraph versions = versions_graph(2, 2'000);
  REQUIRE(distinct(versions.edges).size() > 1U << 18U);
  const Shared result = shared(versions, ample_bytes);
  check_stands_for(result, versions);
  CHECK(result.edges.size() < distinct(versions.edges).size() / 4);

  SmallGraph random{"random", 20'000, {}};
  Random numbers(1);
  while (random.edges.size() < 300'000) {
    random.edges.emplace_back(numbers.below(random.vertices), numbers.below(random.vertices));
  }
  CHECK(shared(random, ample_bytes) == Shared{0, distinct(random.edges)});
}

}  // namespace
}  // namespace reach::test
