#pragma once

#include <cstdint>

#include "condense/sweep.hpp"

namespace reach::hybrid {

/// How many nodes each reaches each way, itself included, within about 40%.
using ReachEstimates = BothWays<ComponentValues<std::uint32_t>>;

/// One sweep each way.
ReachEstimates estimate_reach(Workspace& workspace, const Dag& dag);

}  // namespace reach::hybrid
