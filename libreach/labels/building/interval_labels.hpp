#pragma once

#include <cstdint>
#include <span>

#include "labels/building/charged_arrays.hpp"
#include "labels/building/forest.hpp"

namespace reach::labels {

/// Accumulates a union of intervals. An interval of the union is exact if exact intervals cover it.
class LabelUnion {
 public:
  explicit LabelUnion(Workspace& workspace) : exact_(workspace), all_(workspace) {}

  /// Resets the union to one exact interval.
  void start(Interval own) {
    exact_.resize(0);
    all_.resize(0);
    exact_.push(own);
  }
  void add(Interval each) { (each.exact() ? exact_ : all_).push({each.low(), each.high()}); }
  [[nodiscard]] std::size_t size() const { return exact_.size() + all_.size(); }

  /// The union, as ascending intervals with gaps between them. Call it once for each `start`.
  std::span<Interval> merged();

  /// The maximal interval around `position` that exact intervals cover. An exact interval must hold
  /// `position`. Call it after `merged`, and before changing the result of `merged`.
  [[nodiscard]] Interval exact_around(std::uint32_t position) const;

 private:
  List<Interval> exact_;
  List<Interval> all_;
};

/// For each component, ascending intervals, with gaps between them, that hold the positions of all
/// components that it reaches. A sink has no intervals, since it reaches only its own position.
class IntervalLabels {
 public:
  /// `own` has an exact interval for each component, which ends with the component's position.
  IntervalLabels(Workspace& workspace, const Adjacency& graph, Buffer<Interval> own);

  [[nodiscard]] std::uint32_t position(Component component) const {
    return own_[raw(component)].last;
  }
  /// The position of each component, in order.
  [[nodiscard]] Stream<std::uint32_t> positions() const;
  Lists<Interval>& lists() { return lists_; }

  /// The union of a component's own interval and the labels of its successors, which must already
  /// be set. The span is valid until the next call.
  std::span<Interval> merged(Component component);

  /// Sets the label of every component to `merged(component)`. All intervals are then exact.
  void complete();

 private:
  Workspace& workspace_;
  const Adjacency& graph_;
  Buffer<Interval> own_;
  Lists<Interval> lists_;
  LabelUnion union_;
};

}  // namespace reach::labels
