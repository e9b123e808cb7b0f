#include "graph/packed_lists.hpp"

#include <doctest/doctest.h>

#include <set>

#include "base/random.hpp"
#include "graph/building/packed_lists_writer.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// Empty, single, short and long lists, whose numbers lie within `spread` of a random base.
std::vector<std::set<Vertex>> random_lists(std::uint64_t seed, std::uint64_t spread) {
  Random random(seed);
  std::vector<std::set<Vertex>> lists(random.below(300));
  const std::uint64_t least = random.below(format::max_vertices - spread + 1);
  for (auto& list : lists) {
    const std::uint64_t size = random.below(random.below(50) == 0 ? 2000 : 1 + seed % 5);
    for (std::uint64_t i = 0; i < size; ++i) {
      list.insert(static_cast<Vertex>(least + random.below(spread)));
    }
  }
  return lists;
}

TEST_CASE("packed lists read back, whatever their lengths, their gaps and the threads") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 99; ++seed) {
    const auto lists = random_lists(seed, std::max(format::max_vertices >> seed % 33, 1UL));
    Workspace workspace(seed % 2 == 0 ? Workspace::least_bytes : 16'000, box.folder(), 5);
    RowsWriter<Vertex> rows(workspace);
    for (const auto& list : lists) {
      for (const Vertex number : list) rows.push(number);
      rows.end_row();
    }
    IndexWriter writer(box / "g");
    pack_lists(workspace, rows.finish()).write(writer, "lists", Need::optional);
    writer.publish();

    IndexFile file(box / "g", {});
    const PackedLists packed(file, "lists", lists.size());
    packed.check(lists.size());
    std::vector<Vertex> buffer;
    for (std::uint32_t i = 0; i < lists.size(); ++i) {
      REQUIRE(std::ranges::equal(packed.read(i, format::max_vertices, buffer), lists[i]));
      if (lists[i].empty()) continue;
      CHECK_THROWS_AS(packed.read(i, raw(*lists[i].rbegin()), buffer), Error);
    }
  }
}

}  // namespace
}  // namespace reach::test
