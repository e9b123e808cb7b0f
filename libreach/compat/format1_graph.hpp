#pragma once

#include <memory>

#include "graph/component_map.hpp"
#include "graph/stored_graph.hpp"

namespace reach {

/// The graph in a file of version 1: plain rows of edges, no hidden nodes, and all vertices by
/// component. The file must have its sections, and both arguments must outlive the result.
std::unique_ptr<StoredGraph> open_row_graph(IndexFile& file, const ComponentMap& components);

}  // namespace reach
