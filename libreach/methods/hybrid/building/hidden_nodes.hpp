#pragma once

#include <optional>

#include "graph/sweep.hpp"

namespace reach::hybrid {

/// The same reachability in far fewer edges, if runs of neighbours recur: each such run gets a
/// hidden node. The result's `component_of` gives each vertex its node.
std::optional<Dag> with_hidden_nodes(Workspace& workspace, const Dag& dag,
                                     const Column<std::uint32_t>& positions);

}  // namespace reach::hybrid
