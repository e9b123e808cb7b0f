#pragma once

#include "graph/names.hpp"
#include "graph/semi_external_scc.hpp"

namespace reach {

/// Condenses a graph whose vertices do not fit in memory. If the graph is too dense to shrink,
/// throws an Error of kind `memory` that says what budget would do.
Condensation condense_by_contraction(Workspace& workspace, const Graph& graph);

}  // namespace reach
