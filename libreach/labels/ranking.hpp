#pragma once

#include "labels/labeller.hpp"
#include "methods/hybrid/survey.hpp"

namespace reach::hybrid {

/// The components that touch an edge of `graph`, the most promising hub first. One sort.
Stream<Component> rank_hubs(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                            const Neighbours& graph);

}  // namespace reach::hybrid
