#pragma once

#include <memory>

#include "graph/component_map.hpp"
#include "graph/stored_graph.hpp"

namespace reach {

/// The reading half of EdgeSections. The file must have those sections, and both arguments must
/// outlive the result.
std::unique_ptr<StoredGraph> open_packed_graph(IndexFile& file, const ComponentMap& components);

}  // namespace reach
