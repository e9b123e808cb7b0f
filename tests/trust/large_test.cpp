// Files so large that the sanitizers would take too long.
#include <doctest/doctest.h>

#include "base/random.hpp"
#include "store/building/rows_writer.hpp"
#include "store/mapped_rows.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/write_index.hpp"
#include "trust/faults.hpp"

namespace reach::test {
namespace {

/// The peak resident size of `reach verify`, which must pass.
std::uint64_t bytes_to_verify(Sandbox& box, const std::string& name) {
  const auto result = box.run("/usr/bin/time -f %M reach verify " + name);
  REQUIRE_MESSAGE(result.status == 0, result.err);
  return std::stoull(result.err) << 10U;
}

/// The program, a window of the file, and a huge page at each end of each array in it.
constexpr std::uint64_t little_memory = std::uint64_t{32} << 20U;

TEST_CASE("a section of more than 4 GiB works, and so do the sections behind it") {
  Sandbox box;
  constexpr std::uint32_t row_bytes = 1U << 20U;
  constexpr std::uint32_t zero_rows = 4097;
  const SmallGraph graph = diamond_chain(20);
  {
    Faults faults;
    faults.sparse = true;
    Workspace workspace(ample_bytes, box.folder(), 1);
    Writer<std::uint32_t> lengths(workspace);
    Writer<char> items(workspace);
    const std::string zeros(row_bytes, '\0');
    for (std::uint32_t row = 0; row <= zero_rows; ++row) {
      const std::string_view text = row < zero_rows ? std::string_view(zeros) : "last";
      lengths.push(static_cast<std::uint32_t>(text.size()));
      items.append(text);
    }
    IndexWriter file(box / "g");
    write_rows<char>(file, "filler", {lengths.finish(), items.finish()}, Need::optional);

    Collector edges(workspace);
    for (const auto& [from, to] : graph.edges) edges.add_edges(std::array{IdEdge{from, to}});
    write_index(workspace, edges.finish(), {}, file);
  }

  IndexFile file(box / "g", {});
  const StoredRows<char> rows(file, "filler", zero_rows + 1);
  rows.check([](auto, char) { return true; }, [](char, char) { return true; });
  CHECK(std::string(rows[zero_rows].begin(), rows[zero_rows].end()) == "last");
  CHECK(file.sections().back().offset > std::uint64_t{zero_rows} * row_bytes);
  check_all_pairs(Index::open(box / "g"), graph);
  CHECK(bytes_to_verify(box, "g") < little_memory);
}

TEST_CASE("verify holds little of a large index in memory, whatever the method") {
  Sandbox box;
  for (const MethodInfo& method : methods()) {
    // Large enough for a file that is several times the program's own memory.
    SmallGraph tree{"tree", method.name == "hybrid" ? 3'000'000U : 1'200'000U, {}};
    Random random(1);
    for (std::uint32_t i = 1; i < tree.vertices; ++i) tree.edges.emplace_back(random.below(i), i);
    BuildOptions options;
    options.method = method.name;
    const Info info = index_of(tree, box / "g", options, std::size_t{1} << 30U).info();
    INFO(method.name, ": a file of ", info.file_bytes);
    CHECK(bytes_to_verify(box, "g") < std::min(little_memory, info.file_bytes));
  }
}

}  // namespace
}  // namespace reach::test
