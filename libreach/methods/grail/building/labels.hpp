#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "labels/building/interval_labels.hpp"
#include "labels/building/record_table.hpp"

namespace reach::grail {

/// An interval for each component from each traversal, as `format::grail` lays them out. The
/// traversals go in the direction `way`, and `graph` has the neighbours in it.
labels::RecordTable label(Workspace& workspace, const Adjacency& graph, Direction direction,
                          std::span<const labels::TraversalOrder> traversals);

/// Finds the exceptions of a component: those that its label contains but that it does not reach.
///
/// They lie in the gaps between the exact intervals of its ranks in the first traversal, so only
/// the gaps are read. A tree has none, but at worst all of them take quadratic time.
class Exceptions {
 public:
  /// An exception is indirect if it is one of some successor too.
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
