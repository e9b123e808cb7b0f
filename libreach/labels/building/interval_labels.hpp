#pragma once

#include <cstdint>
#include <span>

#include "labels/building/charged_arrays.hpp"
#include "labels/building/forest.hpp"

namespace reach::labels {

/// A union of intervals, in the making. An interval of it is exact if exact ones cover it.
class LabelUnion {
 public:
  explicit LabelUnion(Workspace& workspace) : exact_(workspace), all_(workspace) {}

  /// Starts anew, from an exact interval.
  void start(Interval own) {
    exact_.resize(0);
    all_.resize(0);
    exact_.push(own);
  }
  void add(Interval each) { (each.exact() ? exact_ : all_).push({each.low(), each.high()}); }
  [[nodiscard]] std::size_t size() const { return exact_.size() + all_.size(); }

  /// Ascending, with a gap between each and the next. Call it once for each `start`.
  std::span<Interval> merged();

  /// After `merged`, and before its result is changed: the longest interval around `position` that
  /// exact ones cover. One must hold it.
  [[nodiscard]] Interval exact_around(std::uint32_t position) const;

 private:
  List<Interval> exact_;
  List<Interval> all_;
};

/// For each component, ascending intervals that hold the positions of all that it reaches, with a
/// gap between each and the next. A sink keeps none: its position says all.
class IntervalLabels {
 public:
  /// `own` has an exact interval for each component, which ends with its position.
  IntervalLabels(Workspace& workspace, const Adjacency& graph, Buffer<Interval> own);

  [[nodiscard]] std::uint32_t position(Component component) const {
    return own_[raw(component)].last;
  }
  /// The position of each component, in order.
  [[nodiscard]] Stream<std::uint32_t> positions() const;
  Lists<Interval>& lists() { return lists_; }

  /// The union of a component's own interval and the labels of its successors, which must be set.
  /// Lasts until the next call.
  std::span<Interval> merged(Component component);

  /// Sets every label to that union, so that all are exact.
  void complete();

 private:
  Workspace& workspace_;
  const Adjacency& graph_;
  Buffer<Interval> own_;
  Lists<Interval> lists_;
  LabelUnion union_;
};

}  // namespace reach::labels
