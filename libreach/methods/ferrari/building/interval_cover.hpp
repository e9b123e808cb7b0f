#pragma once

#include <cstdint>
#include <span>

#include "format/common.hpp"
#include "labels/building/charged_arrays.hpp"

namespace reach::ferrari {

using format::common::Interval;

/// Finds k-interval covers: it closes all but k - 1 of the gaps between intervals, so as to leave
/// few positions in approximate intervals. Both strategies take k steps for each interval.
class Coverer {
 public:
  enum class Strategy : bool { greedy, optimal };

  Coverer(Workspace& workspace, Strategy strategy)
      : strategy_(strategy), open_(workspace), savings_(workspace), choices_(workspace) {}

  /// Overwrites the start of `intervals`, which must ascend, with the cover, and returns the cover.
  /// `k` must be positive.
  std::span<Interval> cover(std::span<Interval> intervals, std::size_t k);

 private:
  /// The largest saving so far, if the last gap decided is closed, and if it is open.
  struct Saving {
    std::int64_t if_closed;
    std::int64_t if_open;
  };

  /// For each of the two cases of a Saving, whether the previous gap is open.
  struct Choice {
    bool if_closed;
    bool if_open;
  };

  void open_greedily(std::span<const Interval> intervals, std::size_t k);
  void open_optimally(std::span<const Interval> intervals, std::size_t k);

  Strategy strategy_;
  /// Gap i lies before interval i. The gaps before the first interval and after the last interval
  /// are always open.
  labels::List<bool> open_;
  labels::List<Saving> savings_;  ///< Indexed by the number of finished intervals.
  labels::List<Choice> choices_;  ///< Indexed by gap, and then by the number of finished intervals.
};

}  // namespace reach::ferrari
