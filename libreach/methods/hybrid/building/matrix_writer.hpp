#pragma once

#include <cstdint>

#include "graph/dag.hpp"
#include "store/index_writer.hpp"

namespace reach::hybrid {

/// Writes the matrix if it takes at most `room`, and making it little work and only spare memory.
/// Returns whether it did.
///
/// Holds 17 bytes a component while it measures the matrix, in one pass each way, and then the
/// matrix and the edges too.
bool write_matrix(Workspace& workspace, const Dag& dag, IndexWriter& file, std::uint64_t room);

}  // namespace reach::hybrid
