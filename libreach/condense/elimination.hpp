// One round of contraction, which removes vertices from a graph and preserves the paths through
// them.
#pragma once

#include <cstdint>

#include "condense/components.hpp"
#include "format/names.hpp"

namespace reach {

/// The data for undoing a round. The kept vertices and the eliminated vertices are each numbered
/// from 0, in their earlier order.
struct Contraction {
  std::uint32_t vertices = 0;    ///< Before the round.
  Stream<format::IdBlock> kept;  ///< A bitmap of the kept vertices.
  Graph neighbours;              ///< Of each eliminated vertex. Every neighbour is kept.
};

/// Eliminates an independent set of vertices of low degree, and joins the predecessors of each to
/// its successors. Sets `left`, which may be `rows` itself, to the result. Works in any budget,
/// with a few joins and sorts of the edges.
Contraction eliminate(Workspace& workspace, const RowStreams<Vertex>& rows,
                      RowStreams<Vertex>& left);

Components undo(Workspace& workspace, Contraction round, Components left);

}  // namespace reach
