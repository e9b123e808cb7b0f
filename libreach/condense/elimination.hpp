// One round of contraction: taking vertices out of a graph without losing a path through them.
#pragma once

#include <cstdint>

#include "condense/components.hpp"
#include "format/names.hpp"

namespace reach {

/// What it takes to undo a round. The kept vertices and the eliminated ones are each numbered from
/// 0, in their earlier order.
struct Contraction {
  std::uint32_t vertices = 0;    ///< Before the round.
  Stream<format::IdBlock> kept;  ///< Which of them.
  Graph neighbours;              ///< Of each eliminated vertex. All are kept ones.
};

/// Eliminates vertices of low degree, no two of them neighbours, and joins the predecessors of each
/// to its successors. Sets `left`, which may be `rows` itself, to the result. Works in any budget,
/// with a few joins and sorts of the edges.
Contraction eliminate(Workspace& workspace, const RowStreams<Vertex>& rows,
                      RowStreams<Vertex>& left);

Components undo(Workspace& workspace, Contraction round, Components left);

}  // namespace reach
