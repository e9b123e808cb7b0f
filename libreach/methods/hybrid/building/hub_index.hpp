#pragma once

#include "methods/hybrid/building/size_limit.hpp"

namespace reach::hybrid {

/// Writes words and hub labels for `graph`, which is the job's Dag or that Dag with hidden nodes.
/// Returns false, with nothing written, if they cannot fit in a limit from the user. The smallest
/// labels are written even if they pass the default size.
bool try_hub_index(const Job& job, SizeLimit& limit, const Dag& graph, const Positions& positions);

}  // namespace reach::hybrid
