#pragma once

#include "condense/adjacency.hpp"
#include "format/rdd.hpp"
#include "labels/building/charged_arrays.hpp"

namespace reach::rdd {

using format::rdd::Place;

/// The transitive closure of a graph, compressed by a decomposition into chains.
struct Chains {
  Buffer<Place> places;
  /// For each node, by chain, the highest place that it reaches in each chain where it reaches any.
  labels::Lists<Place> reached;
};

/// Going from the sinks up, each node joins a chain whose top it reaches, along any path, or else
/// starts one. That takes no matching, and so need not find the fewest chains.
Chains decompose_into_chains(Workspace& workspace, const Adjacency& graph);

}  // namespace reach::rdd
