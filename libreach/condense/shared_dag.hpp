#pragma once

#include <cstdint>
#include <optional>

#include "condense/preorder.hpp"
#include "graph/building/shared_runs.hpp"

namespace reach {

/// The preorders of a Dag, and its edges with shared runs. Both the stored graph and the default
/// method may need these, so they are computed once, on first use. The Dag must outlive this
/// object.
class SharedDag {
 public:
  SharedDag(Workspace& workspace, const Dag& dag) : workspace_(workspace), dag_(dag) {}

  const Positions& positions();

  /// Whether a sample of the edges has enough shared runs to look for all of them.
  bool may_share();

  /// The Dag's edges between vertices and hidden nodes, with a self-loop at each of `loops`. Each
  /// component must be one vertex. Returns `nullopt` if sharing does not pay.
  std::optional<SharedRuns> between_vertices(const Stream<Vertex>& loops);

  /// A Dag with the same reachability, over the components and hidden nodes in a new topological
  /// order. Its `component_of` gives each vertex its node. Returns `nullopt` if sharing does not
  /// pay, or the nodes do not fit in memory.
  std::optional<Dag> with_hidden_nodes();

 private:
  /// Returns whether there are hidden nodes.
  bool find_runs();

  Workspace& workspace_;
  const Dag& dag_;
  std::optional<Positions> positions_;
  std::optional<bool> may_share_;
  bool has_looked_ = false;
  std::optional<SharedRuns> runs_;  ///< Its real nodes are forward positions.
  Stream<Vertex> position_of_;      ///< By vertex.
};

}  // namespace reach
