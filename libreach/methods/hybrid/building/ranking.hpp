#pragma once

#include "methods/hybrid/building/reach_estimate.hpp"

namespace reach::hybrid {

/// The nodes that touch an edge of `graph`, the most promising hub first. One sort.
Stream<Component> rank_hubs(Workspace& workspace, const Neighbours& graph,
                            const ReachEstimates& estimates);

}  // namespace reach::hybrid
