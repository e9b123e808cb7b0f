#pragma once

#include <cstdint>

#include "condense/sweep.hpp"

namespace reach {

/// For each component, the edges on the longest path that leads from it in `direction`. One sweep.
ComponentValues<std::uint32_t> levels(Workspace& workspace, const Neighbours& graph,
                                      Direction direction);

}  // namespace reach
