// Spanning forests, and the post-orders that turn their subtrees into intervals.
#pragma once

#include <cstdint>

#include "format/common.hpp"
#include "labels/building/depth_first.hpp"

namespace reach::labels {

using format::common::Interval;

/// A component's ranks in the post-order of a depth-first traversal.
struct Ranks {
  std::uint32_t own;
  /// The lowest rank in its subtree, which has all ranks from `first` to `own`.
  std::uint32_t first;
  std::uint32_t lowest;  ///< The lowest rank among all components that it reaches.
};

Buffer<Ranks> post_order(Workspace& workspace, const Adjacency& graph, TraversalOrder order);

struct Forest {
  /// Makes every component a root. The caller must fill `upwards`.
  Forest(Workspace& workspace, std::uint32_t components);

  [[nodiscard]] Component parent(Component child) const { return parents[raw(child)]; }
  [[nodiscard]] bool is_root(Component component) const { return parent(component) == component; }

  /// For each component, the post-order positions of its subtree; the component's own position is
  /// the last. Siblings keep the order that they have in `upwards`.
  [[nodiscard]] Buffer<Interval> subtrees(Workspace& workspace) const;

  Buffer<Component> parents;
  Buffer<Component> upwards;  ///< The components in a reverse topological order.
};

/// Algorithm 1 of FERRARI. The parent of each component is the predecessor that comes last in a
/// depth-first topological order, since that predecessor is likely to have the most ancestors.
Forest tree_cover(Workspace& workspace, const Adjacency& graph);

}  // namespace reach::labels
