#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/stored_graph.hpp"
#include "methods/answerer.hpp"
#include "reach/explore.hpp"

namespace reach {

struct Meeting {
  std::vector<Vertex> path;  ///< Empty if there is no path within the limits.
  std::uint64_t visited = 0;
};

/// Searches for a shortest path from any of `starts` to `ends.to`. No start may be `ends.to`, and
/// `ends.from` must reach every start. `labels` belong to `graph`, or to a graph with more edges.
/// Of `limits`, only `max_depth`, `avoid` and `on_progress` are used.
Meeting meet(const StoredGraph& graph, const Answerer& labels, Pair ends,
             std::span<const Vertex> starts, const ExploreOptions& limits);

}  // namespace reach
