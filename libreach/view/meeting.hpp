#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/stored_graph.hpp"
#include "methods/answerer.hpp"
#include "reach/explore.hpp"

namespace reach {

struct Meeting {
  std::vector<Vertex> path;  ///< Empty if there is none within the limits.
  std::uint64_t visited = 0;
};

/// Searches for a shortest path to `ends.to` from any of `starts`. They are not `ends.to`, and
/// `ends.from` reaches them all. `labels` are those of `graph`, or of one with more edges. Of
/// `limits`, `max_depth`, `avoid` and `on_progress` count.
Meeting meet(const StoredGraph& graph, const Answerer& labels, Pair ends,
             std::span<const Vertex> starts, const ExploreOptions& limits);

}  // namespace reach
