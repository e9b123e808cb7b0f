#pragma once

#include <cstdint>

#include "condense/dag.hpp"

namespace reach {

/// The strongly connected components of a graph, numbered so that no edge leads to a lower number.
struct Components {
  std::uint32_t count = 0;
  Stream<Component> of_vertex;
};

struct TooDense {
  std::uint32_t vertices_left;
};

/// Throws TooDense if not even the vertices fit in memory, and the graph does not shrink.
Components find_components(Workspace& workspace, const Graph& graph);

}  // namespace reach
