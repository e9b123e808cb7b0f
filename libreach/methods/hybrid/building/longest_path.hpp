#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

std::uint64_t longest_path_bytes(std::uint64_t nodes);

/// Writes each node's PathPlaces for one longest path. Takes two sweeps, in any budget.
void write_longest_path(Workspace& workspace, const Dag& dag, IndexWriter& file);

}  // namespace reach::hybrid
