// Graphs too large for the oracle, whose answers follow from their shape.
#include <doctest/doctest.h>

#include "api/building/pipeline.hpp"
#include "base/random.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

constexpr std::uint32_t million = 1'000'000;

/// Queries close and distant pairs. `names` has the vertices in order along the path or the ring.
void check_order(const Index& index, const std::vector<std::uint32_t>& names, bool ring) {
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const std::uint64_t a = random.below(names.size());
    const std::uint64_t b = (a + random.below(i % 2 == 0 ? 3 : names.size())) % names.size();
    const Vertex first = *index.find(names[std::min(a, b)]);
    const Vertex last = *index.find(names[std::max(a, b)]);
    if (!index.reaches(first, last) || index.reaches(last, first) != (ring || a == b)) {
      FAIL("places ", a, " and ", b);
    }
  }
}

TEST_CASE("a path and a ring of a million vertices need no recursion and no 16-bit level") {
  const Sandbox box;
  for (const bool ring : {false, true}) {
    SmallGraph graph = ring ? ring_graph(million) : path_graph(million);
    const auto names = shuffle(graph, 1);
    const Index index = index_of(graph, box / "g", {}, std::size_t{1} << 30U);
    index.verify();
    CHECK(index.info().components == (ring ? 1 : million));
    CHECK(index.info().levels == (ring ? 1 : million));
    check_order(index, names, ring);
  }
}

TEST_CASE("a path and a ring of fifteen times the vertices that fit are contracted") {
  const Sandbox box;
  for (const bool ring : {false, true}) {
    SmallGraph graph = ring ? ring_graph(million / 10) : path_graph(million / 10);
    const auto names = shuffle(graph, 2);
    const Index index = index_of(graph, box / "g", {}, 256U << 10U);
    CHECK(index.info().levels == (ring ? 1 : graph.vertices));
    check_order(index, names, ring);
  }
}

TEST_CASE("more than 2^32 - 2 vertices are refused") {
  const Sandbox box;
  Workspace workspace(ample_bytes, box.folder(), 1);
  Collector edges(workspace);
  const Error error = error_of([&] { edges.add_vertices(0, 0xFFFF'FFFF); });
  CHECK(contains(error.what(), "more than 4294967294 vertices"));
}

#ifndef REACH_SANITIZED  // A sanitizer's shadow memory would count.
TEST_CASE("the command stays within the smallest budget on a graph that does not fit in it") {
  Sandbox box;
  const auto result = box.run(R"(
    awk 'BEGIN { for (i = 1; i < 2500000; i++) print "vertex-" i, "vertex-" int(i / 2) }' |
      zstd --long=23 -1 | env time -f %M -o peak reach build - -o g --memory 64M --threads 4 &&
      reach query g vertex-1999999 vertex-3 && ! reach query g vertex-1999999 vertex-2)");
  INFO(result.err);
  CHECK(result.status == 0);
  CHECK(contains(result.err, "2,500,000 vertices"));
  CHECK(contains(result.err, "spilled"));
  CHECK_FALSE(contains(result.err, " 1 scan,"));
  CHECK(std::stoul(box.read("peak")) <= 64 * 1024);
}

TEST_CASE("the command stays within it with cycles, and when a later file needs a long window") {
  Sandbox box;
  const auto result = box.run(R"(
    awk 'BEGIN { for (i = 0; i < 600000; i++) print "a/long/way/to/page/" i, "a/long/way/to/page/" int(rand() * 600000) }' >plain
    zstd --long=25 -1 <plain >packed
    env time -f %M -o peak reach build plain packed -o g --memory 64M)");
  INFO(result.err);
  CHECK(contains(result.err, "600,000 vertices, 1,200,000 edges"));
  CHECK(std::stoul(box.read("peak")) <= 64 * 1024);
}

TEST_CASE("any number of threads keeps to the budget and to a limit on addresses") {
  Sandbox box;
  const auto result = box.run(R"(
    awk 'BEGIN { for (i = 0; i < 400000; i++) print "a/long/way/to/one/page/" i, "a/long/way/to/one/page/" int(i / 3) }' >plain
    for threads in 1 64; do
      zstd --long=27 -1 <plain | env time -f %M -o peak reach build - -o g$threads --memory 64M --threads $threads || exit
    done
    cmp g1 g64 && ulimit -v 1000000 && reach build plain -o g --memory 256M --threads 64)");
  INFO(result.err);
  CHECK(result.status == 0);
  CHECK(std::stoul(box.read("peak")) <= 64 * 1024);
}
#endif

}  // namespace
}  // namespace reach::test
