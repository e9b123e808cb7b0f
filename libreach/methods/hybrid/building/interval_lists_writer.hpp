#pragma once

#include <cstdint>
#include <optional>

#include "condense/preorder.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

/// The transitive closure in one direction, as IntervalLists reads it.
struct ClosureIntervals {
  Direction direction;
  ComponentValues<std::uint32_t> starts;  ///< 0 for a component that reaches one interval.
  Stream<std::uint32_t> entries;

  [[nodiscard]] std::uint64_t file_bytes(const Dag& dag) const;
  void write(Workspace& workspace, const Dag& dag, const Positions& positions,
             IndexWriter& file) const;
};

/// The interval lists of the direction in which they are smaller, or `nullopt` if they are too
/// large or too slow to compute. Takes one sweep in each direction for an estimate, and one pass
/// over the edges for each direction tried. Only the longest list must fit in memory.
std::optional<ClosureIntervals> list_intervals(Workspace& workspace, const Dag& dag,
                                               const Positions& positions);

}  // namespace reach::hybrid
