#pragma once

#include "condense/adjacency.hpp"
#include "format/rdd.hpp"
#include "labels/building/charged_arrays.hpp"

namespace reach::rdd {

using format::rdd::Place;

/// The transitive closure of a graph, compressed by a decomposition into chains.
struct Chains {
  Buffer<Place> places;
  /// For each node, the highest place that it reaches in each chain, sorted by chain. Chains that
  /// the node does not reach are left out.
  labels::Lists<Place> reached;
};

/// Visits the nodes from the sinks up. Each node extends a chain whose top it reaches, or else
/// starts a new chain. This greedy rule needs no matching, but may not find the fewest chains.
Chains decompose_into_chains(Workspace& workspace, const Adjacency& graph);

}  // namespace reach::rdd
