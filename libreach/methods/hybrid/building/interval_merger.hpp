#pragma once

#include <cstdint>
#include <optional>

#include "methods/hybrid/building/interval_lists_writer.hpp"

namespace reach::hybrid {

struct MergeLimits {
  std::uint64_t entries;
  std::uint64_t work;  ///< Counted in intervals merged.
};

/// Finds the intervals of each component by merging those of its neighbours in `direction`. Returns
/// nothing if that passes a limit, or if one list does not fit in a quarter of the spare memory.
std::optional<ClosureIntervals> merge_intervals(Workspace& workspace, const Dag& dag,
                                                const Column<std::uint32_t>& positions,
                                                Direction direction, const MergeLimits& limits);

}  // namespace reach::hybrid
