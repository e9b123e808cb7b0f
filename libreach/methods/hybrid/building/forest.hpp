#pragma once

#include <cstdint>

#include "graph/sweep.hpp"

namespace reach::hybrid {

/// For each direction, the place of each component in the preorder of a spanning forest whose edges
/// go that way. The forests are grown so that what a component reaches is few intervals of
/// positions. Each takes a sweep, two passes over the components and a sort.
using Positions = BothWays<Column<std::uint32_t>>;

Positions number_forests(Workspace& workspace, const Dag& dag);

}  // namespace reach::hybrid
