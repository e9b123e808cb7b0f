#pragma once

#include <cstdint>
#include <optional>

#include "condense/preorder.hpp"
#include "graph/building/shared_runs.hpp"

namespace reach {

/// A Dag's preorders, and its edges with their runs shared. The stored graph and the default method
/// may both want them, so they are found once, when first asked for. The Dag must outlive this.
class SharedDag {
 public:
  SharedDag(Workspace& workspace, const Dag& dag) : workspace_(workspace), dag_(dag) {}

  const Positions& positions();

  /// The same edges between vertices and hidden nodes, and a self-loop at each of `loops`. Each
  /// component must be one vertex. Nothing if sharing does not pay.
  std::optional<SharedRuns> between_vertices(const Stream<Vertex>& loops);

  /// The same reachability, over the components and hidden nodes in a new topological order. Its
  /// `component_of` gives each vertex its node. Nothing if sharing does not pay, or the nodes do
  /// not fit in memory.
  std::optional<Dag> with_hidden_nodes();

 private:
  /// Returns whether there are hidden nodes.
  bool find_runs();

  Workspace& workspace_;
  const Dag& dag_;
  std::optional<Positions> positions_;
  bool has_looked_ = false;
  std::optional<SharedRuns> runs_;  ///< Between positions, and hidden nodes.
  Stream<Vertex> position_of_;      ///< By vertex.
};

}  // namespace reach
