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

/// The lists of the direction that has the smaller ones, unless both are too large or too slow to
/// make. One sweep each way for an estimate, and one pass over the edges for each direction tried.
/// The lists need not fit in memory, though the longest must.
std::optional<ClosureIntervals> list_intervals(Workspace& workspace, const Dag& dag,
                                               const Positions& positions);

}  // namespace reach::hybrid
