#pragma once

#include <cstdint>

#include "external/row_streams.hpp"

namespace reach {

struct GraphSize {
  std::uint64_t components;
  std::uint64_t edges;
};

/// A lower bound on the size of the condensed graph, from one pass over the rows. The bound is
/// exact if all edges lead to higher vertices, or all to lower vertices. Otherwise only the sinks
/// are counted as components.
GraphSize least_condensed_size(const RowStreams<Vertex>& successors);

}  // namespace reach
