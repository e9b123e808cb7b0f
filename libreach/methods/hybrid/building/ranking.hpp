#pragma once

#include "labels/building/hub_labeller.hpp"
#include "methods/hybrid/building/survey.hpp"

namespace reach::hybrid {

/// The components that touch an edge of `graph`, the most promising hub first. One sort.
Stream<Component> rank_hubs(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                            const Neighbours& graph);

}  // namespace reach::hybrid
