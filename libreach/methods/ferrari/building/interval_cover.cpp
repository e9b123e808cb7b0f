// Compared with one approximate interval over everything, a cover saves the positions of each gap
// that it leaves open, and of each exact interval that has an open gap on both sides.
//
// The paper's recurrence (25) misses part of the second saving: it charges for closing a gap only
// the gap and the interval after it, though an exact interval before the gap becomes approximate
// too. So the dynamic program here also tracks whether the last gap is open.
#include "methods/ferrari/building/interval_cover.hpp"

#include <limits>

namespace reach::ferrari {
namespace {

std::int64_t gap_before(std::span<const Interval> intervals, std::size_t i) {
  return i == intervals.size() ? 0 : intervals[i].low() - intervals[i - 1].high() - 1;
}

std::int64_t saved_if_alone(Interval interval) { return interval.exact() ? interval.size() : 0; }

}  // namespace

std::span<Interval> Coverer::cover(std::span<Interval> intervals, std::size_t k) {
  if (intervals.size() <= k) return intervals;
  open_.resize(intervals.size() + 1);
  const auto open = open_.items();
  std::fill(open.begin(), open.end(), false);
  open.front() = open.back() = true;
  strategy_ == Strategy::greedy ? open_greedily(intervals, k) : open_optimally(intervals, k);

  std::size_t kept = 0;
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    if (open[i]) {
      intervals[kept++] = intervals[i];
    } else {
      intervals[kept - 1] = Interval::approximate(intervals[kept - 1].low(), intervals[i].high());
    }
  }
  return intervals.first(kept);
}

void Coverer::open_greedily(std::span<const Interval> intervals, std::size_t k) {
  const auto open = open_.items();
  for (std::size_t opened = 1; opened < k; ++opened) {
    std::size_t best = 0;
    std::int64_t most = -1;
    for (std::size_t gap = 1; gap < intervals.size(); ++gap) {
      const std::int64_t saving = gap_before(intervals, gap) +
                                  (open[gap - 1] ? saved_if_alone(intervals[gap - 1]) : 0) +
                                  (open[gap + 1] ? saved_if_alone(intervals[gap]) : 0);
      if (!open[gap] && saving > most) {
        best = gap;
        most = saving;
      }
    }
    open[best] = true;
  }
}

void Coverer::open_optimally(std::span<const Interval> intervals, std::size_t k) {
  constexpr std::int64_t impossible = std::numeric_limits<std::int64_t>::min() / 2;
  savings_.resize(k + 1);
  choices_.resize((intervals.size() + 1) * (k + 1));
  const auto savings = savings_.items();
  const auto choice = [&](std::size_t gap, std::size_t ended) -> Choice& {
    return choices_.items()[gap * (k + 1) + ended];
  };
  std::fill(savings.begin(), savings.end(), Saving{impossible, impossible});
  savings[0].if_open = 0;

  for (std::size_t gap = 1; gap <= intervals.size(); ++gap) {
    for (std::size_t ended = k + 1; ended-- > 0;) {
      const Saving same = savings[ended];
      Saving fewer = ended > 0 ? savings[ended - 1] : Saving{impossible, impossible};
      fewer.if_open += saved_if_alone(intervals[gap - 1]);
      choice(gap, ended) = {same.if_open > same.if_closed, fewer.if_open > fewer.if_closed};
      savings[ended] = {std::max(same.if_closed, same.if_open),
                        std::max(fewer.if_closed, fewer.if_open) + gap_before(intervals, gap)};
    }
  }

  // Opening a gap never makes a cover worse, so some optimal cover has exactly k intervals.
  const auto open = open_.items();
  for (std::size_t gap = intervals.size(), ended = k; gap > 1; --gap) {
    open[gap - 1] = open[gap] ? choice(gap, ended--).if_open : choice(gap, ended).if_closed;
  }
}

}  // namespace reach::ferrari
