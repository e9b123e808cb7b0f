#pragma once

#include <cstdint>

#include "condense/sweep.hpp"

namespace reach {

/// The position of each component in the preorder of a spanning forest whose edges go in
/// `direction`. The forest is chosen so that each reachable set is few intervals of positions.
/// Takes a sweep, two passes over the components and a sort.
ComponentValues<std::uint32_t> preorder(Workspace& workspace, const Dag& dag, Direction direction);

using Positions = BothWays<ComponentValues<std::uint32_t>>;

Positions preorders(Workspace& workspace, const Dag& dag);

}  // namespace reach
