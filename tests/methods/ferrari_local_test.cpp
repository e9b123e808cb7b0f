// FERRARI-L where its labels do not fit in memory.
#include <doctest/doctest.h>

#include "format/common.hpp"
#include "methods/settings.hpp"
#include "store/mapped_rows.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/seeds.hpp"

namespace reach::test {
namespace {

using format::common::Interval;

std::vector<Interval> intervals_in(const std::filesystem::path& path) {
  IndexFile file(path, {});
  const StoredRows<Interval> labels(file, format::common::intervals, file.header().components);
  return {labels.items().begin(), labels.items().end()};
}

TEST_CASE("FERRARI-L answers as a plain search does under any budget that the default takes") {
  const Sandbox box;
  const std::vector settings{
      method("ferrari-l"), method("ferrari-l", {{"k", "1"}, {"seeds", "0"}}),
      method("ferrari-l", {{"k", "2"}, {"seeds", "70"}}),
      method("ferrari-l", {{"k", "9"}, {"seeds", "0"}, {"cover", "optimal"}})};
  std::size_t built = 0;
  for (std::uint64_t seed = 0; seed < seeds(88); ++seed) {
    const SmallGraph graph =
        seed % 8 == 7 ? versions_graph(seed / 8, 300) : seeded_graph(seed, 300);
    const std::size_t bytes = std::size_t{4096} << (seed % 3);
    const BuildOptions& options = settings[seed / 3 % settings.size()];
    INFO(flags(options), ", seed ", seed);
    try {
      index_of(graph, box / "default", {}, bytes);
    } catch (const Error& error) {
      REQUIRE(error.kind() == Error::Kind::memory);
      continue;
    }
    check_all_pairs(index_of(graph, box / "g", options, bytes), graph);
    ++built;
  }
  CHECK(built > seeds(66));
}

TEST_CASE("FERRARI-L gives a tree one exact interval a parent, however little of it fits") {
  const Sandbox box;
  for (const std::uint32_t children : {1, 3, 1000}) {
    SmallGraph tree{"tree", 3001, {}};
    for (std::uint32_t i = 1; i < tree.vertices; ++i)
      tree.edges.emplace_back((i - 1) / children, i);
    shuffle(tree, children);
    index_of(tree, box / "g", method("ferrari-l", {{"k", "1"}}), 4096);
    const auto intervals = intervals_in(box / "g");
    CHECK(intervals.size() == 3000 / children);
    CHECK(std::ranges::all_of(intervals, &Interval::exact));
  }
}

TEST_CASE("FERRARI-L cuts a label early if its intervals do not fit") {
  const Sandbox box;
  // The children of 1 are far apart, each in the subtree of a different vertex on a path from 0.
  SmallGraph comb{"comb", 402, {{0, 2}}};
  for (std::uint32_t i = 2; i < comb.vertices; i += 2) {
    if (i > 2) comb.edges.emplace_back(i - 2, i);
    comb.edges.emplace_back(i, i + 1);
    if (i % 4 == 0) comb.edges.emplace_back(1, i + 1);
  }
  for (const char* const cover : {"greedy", "optimal"}) {
    const auto options = method("ferrari-l", {{"seeds", "0"}, {"cover", cover}});
    check_all_pairs(index_of(comb, box / "g", options, 4096), comb);
  }
}

TEST_CASE("FERRARI-L's file does not depend on the threads") {
  Sandbox box;
  const SmallGraph graph = versions_graph(2, 300);
  BuildOptions options = method("ferrari-l");
  for (const std::size_t bytes : {std::size_t{64} << 10U, ample_bytes}) {
    options.threads = 1;
    index_of(graph, box / "one", options, bytes);
    options.threads = 4;
    index_of(graph, box / "four", options, bytes);
    CHECK(box.read("one") == box.read("four"));
  }
}

}  // namespace
}  // namespace reach::test
