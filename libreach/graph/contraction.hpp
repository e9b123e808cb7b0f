#pragma once

#include "graph/names.hpp"
#include "graph/semi_external_scc.hpp"

namespace reach {

struct TooDense {
  std::uint32_t vertices_left;
};

/// Condenses a graph whose vertices do not fit in memory. Throws TooDense if it does not shrink.
Condensation condense_by_contraction(Workspace& workspace, const Graph& graph);

}  // namespace reach
