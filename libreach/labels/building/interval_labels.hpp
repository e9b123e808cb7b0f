#pragma once

#include <cstdint>
#include <span>

#include "labels/building/forest.hpp"
#include "labels/building/lists.hpp"

namespace reach::labels {

/// For each component, ascending intervals that hold the positions of all that it reaches, with a
/// gap between each and the next. A sink keeps none: its position says all.
class IntervalLabels {
 public:
  /// `own` has an exact interval for each component, which ends with its position.
  IntervalLabels(Workspace& workspace, const Adjacency& graph, Buffer<Interval> own);

  [[nodiscard]] std::uint32_t position(Component component) const {
    return own_[raw(component)].last;
  }
  Lists<Interval>& lists() { return lists_; }

  /// The union of a component's own interval and the labels of its successors, which must be set.
  /// An interval of the union is exact if exact ones cover it. Lasts until the next call.
  std::span<Interval> merged(Component component);

  /// Sets every label to that union, so that all are exact.
  void complete();

 private:
  Workspace& workspace_;
  const Adjacency& graph_;
  Buffer<Interval> own_;
  Lists<Interval> lists_;
  List<Interval> exact_;
  List<Interval> all_;
};

}  // namespace reach::labels
