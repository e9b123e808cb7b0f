#pragma once

#include <cstdint>

#include "external/stream.hpp"
#include "graph/edge.hpp"
#include "graph/names.hpp"

namespace reach {

/// For each component, its successors (forward) or predecessors (backward): distinct, ascending.
using Neighbours = BothWays<RowStreams<Component>>;

/// A graph with each strongly connected component drawn together into one node. Components are
/// numbered in a topological order: every edge leads to a higher number.
struct Dag {
  std::uint32_t components = 0;
  std::uint32_t levels = 0;        ///< Components on the longest path.
  Stream<Component> component_of;  ///< By vertex.
  Neighbours neighbours;

  [[nodiscard]] std::uint64_t edges() const { return neighbours.forward.items.size(); }

  /// The component whose turn is `turn` when going in `direction`.
  [[nodiscard]] Component at_turn(std::uint32_t turn, Direction direction) const {
    return Component{direction == Direction::forward ? turn : components - 1 - turn};
  }
};

/// By scans while the vertices fit in memory, and beyond that by contraction, which may refuse.
/// The budget that it then names also has `later_bytes` spare, for a later stage.
Dag condense(Workspace& workspace, const Graph& graph, std::uint64_t later_bytes = 0);

}  // namespace reach
