#pragma once

#include <cstdint>
#include <utility>

#include "external/stream.hpp"
#include "graph/edge.hpp"

namespace reach {

/// A graph in which each *run* of neighbours that recurs in the lists of many nodes is stored once,
/// as the list of a *hidden* node. The real nodes keep their numbers, and the hidden ones follow.
///
/// An edge of the original graph is exactly one path here whose inner nodes are hidden, and there
/// are no other such paths. So the same holds with every edge turned around. A hidden node has a
/// predecessor and from 2 to 63 successors, which are real or hidden with a lower number.
template <class Id>
struct SharedRuns {
  std::uint32_t hidden = 0;
  Stream<Edge<Id>> edges;  ///< Distinct and sorted.
};

/// `edges` must be distinct and sorted, between nodes below `nodes`. Unless sharing saves a good
/// part of them they come back as they are, at the cost of one pass.
///
/// Works in any budget, and the result depends on neither the budget nor the threads. A round sorts
/// the edges that are left once, and their runs twice. Tests keep fewer bits of each run's hash.
SharedRuns<std::uint32_t> share_runs(Workspace& workspace, std::uint32_t nodes,
                                     Stream<Edge<std::uint32_t>> edges,
                                     std::uint64_t hash_mask = ~std::uint64_t{0});

/// Whether a sample of the runs in these lists promises a gain. One pass.
bool may_share_runs(Workspace& workspace, const RowStreams<Component>& lists);

/// `share_runs` for vertices or components.
template <class Id>
SharedRuns<Id> share_runs(Workspace& workspace, std::uint32_t nodes, Stream<Edge<Id>> edges) {
  auto shared = share_runs(workspace, nodes, std::move(edges).template as<Edge<std::uint32_t>>());
  return {shared.hidden, std::move(shared.edges).template as<Edge<Id>>()};
}

}  // namespace reach
