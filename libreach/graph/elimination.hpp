// One round of contraction: taking vertices out of a graph without losing a path through them.
#pragma once

#include <cstdint>

#include "graph/semi_external_scc.hpp"

namespace reach {

/// What is left of a graph.
template <class Link>
struct Remainder {
  std::uint32_t vertices = 0;
  Stream<Link> links;
  /// With arcs, by vertex: the longest path that ends in it and is otherwise eliminated.
  Stream<std::uint32_t> bounds;
};

/// What it takes to undo a round.
template <class Link>
struct Round {
  std::uint32_t kept = 0;
  std::uint32_t eliminated = 0;
  /// By earlier number: the kept vertices in order, and then the eliminated ones in order.
  Stream<Vertex> renumbering;
  /// From each eliminated vertex, counted from 0, to its successors and to its predecessors.
  BothWays<Stream<Link>> incident;
  Stream<std::uint32_t> bounds;  ///< Of the eliminated vertices.
};

/// Eliminates vertices of low degree, no two of them neighbours, and joins the predecessors of each
/// to its successors.
template <class Link>
Round<Link> eliminate(Workspace& workspace, Remainder<Link>& graph);

/// The least level that a vertex may have.
struct LevelBound {
  Vertex vertex;
  std::uint32_t level;
};

/// `levels`, each raised to the highest of its bounds.
Stream<std::uint32_t> raised(Workspace& workspace, Stream<std::uint32_t> levels,
                             Stream<LevelBound> bounds);

}  // namespace reach
