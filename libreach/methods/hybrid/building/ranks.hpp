#pragma once

#include <cstdint>

#include "condense/dag.hpp"

namespace reach::hybrid {

/// For each node, its ranks in two topological orders that disagree as much as possible. The
/// forward rank counts from the end. Empty if the graph is dense, or does not fit in memory.
Stream<BothWays<std::uint32_t>> opposed_ranks(Workspace& workspace, const Dag& dag);

}  // namespace reach::hybrid
