#pragma once

#include <cstdint>

#include "condense/sweep.hpp"

namespace reach::hybrid {

/// For each node and direction, how many nodes it reaches, itself included, to within about 40%.
using ReachEstimates = BothWays<ComponentValues<std::uint32_t>>;

/// Takes one sweep in each direction.
ReachEstimates estimate_reach(Workspace& workspace, const Dag& dag);

}  // namespace reach::hybrid
