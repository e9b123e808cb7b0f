#pragma once

#include <cstdint>
#include <optional>

#include "external/row_streams.hpp"

namespace reach {

/// A graph in which each *run* of neighbours that recurs in the lists of many nodes is stored once,
/// as the list of a *hidden* node. The real nodes keep their numbers, and the hidden ones follow.
///
/// Each edge of the original graph corresponds to exactly one path here whose inner nodes are
/// hidden, and there are no other such paths. So the transposed lists stand for the transposed
/// graph. A hidden node has a predecessor, and from 2 to 63 successors, each of which is real or is
/// a hidden node with a lower number.
struct SharedRuns {
  std::uint32_t hidden = 0;
  RowStreams<Vertex> lists;  ///< Distinct and ascending.
};

/// Returns `nullopt` unless sharing saves a good part of the edges; one pass usually decides that.
/// The lists must be distinct and ascending.
///
/// Works in any budget, and the result depends on neither the budget nor the threads. A round
/// passes twice over the remaining edges, and sorts their runs twice. Tests pass a `hash_mask` to
/// cause collisions.
std::optional<SharedRuns> share_runs(Workspace& workspace, const RowStreams<Vertex>& lists,
                                     std::uint64_t hash_mask = ~std::uint64_t{0});

/// Whether a sample of the runs in `lists` suggests that sharing would pay. Takes one pass.
bool may_share_runs(Workspace& workspace, const RowStreams<Component>& lists);

}  // namespace reach
