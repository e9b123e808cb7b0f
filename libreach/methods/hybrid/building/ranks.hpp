#pragma once

#include <cstdint>

#include "condense/dag.hpp"

namespace reach::hybrid {

/// For each node, its places in two topological orders that disagree where they can. The forward
/// one counts from the end. Empty if the graph is dense, or does not fit in memory.
Stream<BothWays<std::uint32_t>> opposed_ranks(Workspace& workspace, const Dag& dag);

}  // namespace reach::hybrid
