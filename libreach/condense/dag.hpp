#pragma once

#include <cstdint>

#include "condense/component_values.hpp"
#include "graph/building/edge_sorter.hpp"

namespace reach {

/// For each component, its successors (forward) or predecessors (backward), distinct and ascending.
using Neighbours = BothWays<RowStreams<Component>>;

/// The condensed graph, which has one node for each strongly connected component. Components are
/// numbered in a topological order: every edge leads to a higher number.
struct Dag {
  std::uint32_t components = 0;
  std::uint32_t levels = 0;        ///< Components on the longest path.
  Stream<Component> component_of;  ///< By vertex.
  Stream<Component> hidden_nodes;  ///< The node of each hidden node, if the graph has any.
  Neighbours neighbours;
  /// For each direction and component, the length of the longest path from that component.
  BothWays<ComponentValues<std::uint32_t>> level;

  [[nodiscard]] std::uint64_t edges() const { return neighbours.forward.items.size(); }
  /// The number of records that a sweep reads.
  [[nodiscard]] std::uint64_t records() const { return neighbours.forward.records(); }

  /// The component with this topological rank, counted in `direction`.
  [[nodiscard]] Component at_rank(std::uint32_t rank, Direction direction) const {
    return Component{direction == Direction::forward ? rank : components - 1 - rank};
  }
};

/// Refuses a graph that `find_components` cannot shrink. The refusal advises a budget that also has
/// `later_bytes` spare for a later stage.
Dag condense(Workspace& workspace, const Graph& graph, std::uint64_t later_bytes = 0);

}  // namespace reach
