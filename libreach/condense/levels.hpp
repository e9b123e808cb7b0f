#pragma once

#include <cstdint>

#include "condense/sweep.hpp"

namespace reach {

/// For each component, the length of the longest path from it in `direction`. Takes one sweep.
ComponentValues<std::uint32_t> levels(Workspace& workspace, const Neighbours& graph,
                                      Direction direction);

}  // namespace reach
