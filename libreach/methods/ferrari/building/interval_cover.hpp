#pragma once

#include <cstdint>
#include <span>

#include "format/common.hpp"
#include "labels/building/charged_arrays.hpp"

namespace reach::ferrari {

using format::common::Interval;

/// Finds k-interval covers: it closes all but k - 1 of the gaps between intervals, so as to leave
/// few positions in approximate ones. Either way takes k steps for each interval.
class Coverer {
 public:
  enum class Strategy : bool { greedy, optimal };

  Coverer(Workspace& workspace, Strategy strategy)
      : strategy_(strategy), open_(workspace), savings_(workspace), choices_(workspace) {}

  /// Puts the cover at the start of `intervals`, which must ascend, and returns it. `k > 0`.
  std::span<Interval> cover(std::span<Interval> intervals, std::size_t k);

 private:
  /// The most that a choice of gaps saves, by the state of the last gap that it has decided on.
  struct Saving {
    std::int64_t if_closed;
    std::int64_t if_open;
  };

  /// For each of those two, whether the gap before that one is open.
  struct Choice {
    bool if_closed;
    bool if_open;
  };

  void open_greedily(std::span<const Interval> intervals, std::size_t k);
  void open_optimally(std::span<const Interval> intervals, std::size_t k);

  Strategy strategy_;
  /// Gap i lies before interval i. The first and the one after the last are always open.
  labels::List<bool> open_;
  labels::List<Saving> savings_;  ///< By the number of intervals that have been ended.
  labels::List<Choice> choices_;  ///< By gap, and then likewise.
};

}  // namespace reach::ferrari
