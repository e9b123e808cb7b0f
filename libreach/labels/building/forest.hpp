// Spanning forests, and the post-orders that turn their subtrees into intervals.
#pragma once

#include <cstdint>

#include "format/common.hpp"
#include "labels/building/depth_first.hpp"

namespace reach::labels {

using format::common::Interval;

/// Where a depth-first traversal put a component, counting components as it leaves them.
struct Ranks {
  std::uint32_t own;
  std::uint32_t first;   ///< In its subtree, which has all ranks from this to its own.
  std::uint32_t lowest;  ///< Of all that it reaches.
};

Buffer<Ranks> post_order(Workspace& workspace, const Adjacency& graph, TraversalOrder order);

struct Forest {
  /// Every component a root, and no order yet.
  Forest(Workspace& workspace, std::uint32_t components);

  [[nodiscard]] Component parent(Component child) const { return parents[raw(child)]; }
  [[nodiscard]] bool is_root(Component component) const { return parent(component) == component; }

  /// For each component, the positions of its subtree in a post-order: its own is the last.
  /// Siblings come as they do in `upwards`.
  [[nodiscard]] Buffer<Interval> subtrees(Workspace& workspace) const;

  Buffer<Component> parents;
  Buffer<Component> upwards;  ///< The components in a reverse topological order.
};

/// Gives each component the predecessor that comes last in a depth-first topological order, and so
/// may have the most ancestors. This is Algorithm 1 of FERRARI.
Forest tree_cover(Workspace& workspace, const Adjacency& graph);

}  // namespace reach::labels
