#pragma once

#include <cstdint>

#include "external/row_streams.hpp"

namespace reach {

struct GraphSize {
  std::uint64_t components;
  std::uint64_t edges;
};

/// What the condensed graph has at least, from one pass over the rows. That is its very size if the
/// edges all lead to higher vertices, or all to lower ones. Otherwise only the vertices that lead
/// to no other are sure to be components.
GraphSize least_condensed_size(const RowStreams<Vertex>& successors);

}  // namespace reach
