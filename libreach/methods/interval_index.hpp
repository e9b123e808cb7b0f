#pragma once

#include "format/ferrari.hpp"
#include "methods/slot_answerer.hpp"

namespace reach::labels {

/// For each slot, its post-order position and the intervals of the positions that it reaches. A
/// sink has no intervals. The method `intervals` is this class, and FERRARI extends it.
class IntervalIndex {
 public:
  explicit IntervalIndex(IndexFile& file, std::uint32_t record_words = 1)
      : records_(file, record_words),
        intervals_(file, format::common::intervals, file.header().components) {}

  void prefetch(Slot from, Slot to) const {
    intervals_.prefetch(raw(from));
    records_.prefetch(to);
  }

  /// Valid only if all intervals are exact.
  template <class Verdict>
  [[nodiscard]] Explanation answer(Slot from, Slot to) const {
    const bool inside = find(from, to) != nullptr;
    return {inside, inside ? "exact interval" : "outside all intervals"};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const {
    return {{"post-order numbers", records_.bytes(1)}, {"interval arrays", intervals_.bytes()}};
  }

  void describe(Slot slot, Description& out) const {
    out.add("post-order number", records_[slot][format::ferrari::position]);
    out.add_intervals(intervals_[raw(slot)]);
  }

  void check() const {
    records_.check_numbers(0, 1);
    check_intervals(true);
  }

 protected:
  /// The interval of `from` that holds the position of `to`, or null.
  [[nodiscard]] const Interval* find(Slot from, Slot to) const {
    const std::uint32_t position = records_[to][format::ferrari::position];
    const auto list = intervals_[raw(from)];
    if (list.empty()) return nullptr;
    const Interval& nearest =
        last_where(list, [&](const Interval& each) { return each.low() <= position; });
    return nearest.holds(position) ? &nearest : nullptr;
  }

  void check_intervals(bool all_exact) const {
    intervals_.check(
        [&](std::uint64_t /*row*/, Interval each) {
          return each.high() < intervals_.size() && (each.exact() || !all_exact);
        },
        [](Interval each, Interval next) { return each.high() < next.low(); });
  }

  Records records_;
  StoredRows<Interval> intervals_;
};

}  // namespace reach::labels
