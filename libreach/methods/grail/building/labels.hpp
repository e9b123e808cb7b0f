#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "labels/building/interval_labels.hpp"
#include "labels/building/record_table.hpp"

namespace reach::grail {

/// An interval for each component from each traversal, in the layout of `format::grail`. The
/// traversals go in `direction`, and `graph` has the neighbours in that direction.
labels::RecordTable label(Workspace& workspace, const Adjacency& graph, Direction direction,
                          std::span<const labels::TraversalOrder> traversals);

/// Finds the exceptions of a component: the components that its label contains but that it does not
/// reach.
///
/// Exceptions lie in the gaps between the exact intervals of the ranks that the component reaches
/// in the first traversal, so only those gaps are scanned. A tree has no gaps. In the worst case,
/// the time for all components is quadratic.
class Exceptions {
 public:
  /// An exception is indirect if it is also an exception of some successor.
  enum class Kind : bool { direct, indirect };

  Exceptions(Workspace& workspace, const Adjacency& successors, Direction direction,
             const labels::RecordTable& labels);

  void for_each(Component component, const std::function<void(Component, Kind)>& visit);

 private:
  [[nodiscard]] bool contains(Component outer, Component inner) const;

  const Adjacency& successors_;
  Direction way_;
  const labels::RecordTable& labels_;
  Buffer<Component> by_rank_;
  labels::IntervalLabels reached_;
};

}  // namespace reach::grail
