#pragma once

#include <cstdint>
#include <optional>

#include "graph/dag.hpp"
#include "graph/shared_runs.hpp"

namespace reach {

/// A Dag's edges with their runs shared. The stored graph and the default method may both want
/// them, so they are found once, when first asked for. The Dag must outlive this.
class SharedDag {
 public:
  SharedDag(Workspace& workspace, const Dag& dag) : workspace_(workspace), dag_(dag) {}

  /// The same edges between vertices and hidden nodes, in no order. Each component must be one
  /// vertex. Nothing if sharing does not pay.
  std::optional<SharedRuns<Vertex>> between_vertices();

  /// The same reachability, over the components and hidden nodes in a new topological order. Its
  /// `component_of` gives each vertex its node. Nothing if sharing does not pay, or the nodes do
  /// not fit in memory.
  std::optional<Dag> with_hidden_nodes();

 private:
  /// Returns whether there are hidden nodes.
  bool find_runs();

  Workspace& workspace_;
  const Dag& dag_;
  std::optional<SharedRuns<Vertex>> runs_;  ///< Between positions, and hidden nodes.
  Stream<Vertex> position_of_;              ///< By vertex.
};

}  // namespace reach
