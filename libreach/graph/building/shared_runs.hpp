#pragma once

#include <cstdint>
#include <optional>

#include "external/row_streams.hpp"

namespace reach {

/// A graph in which each *run* of neighbours that recurs in the lists of many nodes is stored once,
/// as the list of a *hidden* node. The real nodes keep their numbers, and the hidden ones follow.
///
/// An edge of the original graph is exactly one path here whose inner nodes are hidden, and there
/// are no other such paths. So the same holds with every edge reversed_triples around. A hidden
/// node has a predecessor and from 2 to 63 successors, which are real or hidden with a lower
/// number.
struct SharedRuns {
  std::uint32_t hidden = 0;
  RowStreams<Vertex> lists;  ///< Distinct and ascending.
};

/// Nothing unless sharing saves a good part of the edges, which mostly takes one pass to tell. The
/// lists must be distinct and ascending.
///
/// Works in any budget, and the result depends on neither the budget nor the threads. A round
/// passes twice over the edges that are left, and sorts their runs twice. Tests keep fewer bits of
/// each run's hash.
std::optional<SharedRuns> share_runs(Workspace& workspace, const RowStreams<Vertex>& lists,
                                     std::uint64_t hash_mask = ~std::uint64_t{0});

/// Whether a sample of the runs in these lists promises a gain. One pass.
bool may_share_runs(Workspace& workspace, const RowStreams<Component>& lists);

}  // namespace reach
