#pragma once

#include <cstdint>
#include <optional>

#include "methods/hybrid/building/interval_lists_writer.hpp"
#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {

struct MergeLimits {
  std::uint64_t entries;
  std::uint64_t work;  ///< Counted in intervals merged.

  /// The part of the limits that may be spent once `rank` of all `components` have been merged.
  [[nodiscard]] MergeLimits after(std::uint64_t rank, std::uint64_t components) const {
    const double done =
        static_cast<double>(rank + tuning::small_graph) / static_cast<double>(components);
    const double part = tuning::merge_slack * (done + tuning::merge_head_start);
    if (part >= 1) return *this;
    return {static_cast<std::uint64_t>(part * static_cast<double>(entries)),
            static_cast<std::uint64_t>(part * static_cast<double>(work))};
  }
};

/// Computes the intervals of each component by merging those of its neighbours in `direction`.
/// Returns `nullopt` if that exceeds a limit, or if a list exceeds a quarter of the spare memory.
std::optional<ClosureIntervals> merge_intervals(Workspace& workspace, const Dag& dag,
                                                const ComponentValues<std::uint32_t>& positions,
                                                Direction direction, const MergeLimits& limits);

}  // namespace reach::hybrid
