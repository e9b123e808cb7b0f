#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

/// An upper bound on the bytes that `write_residual` adds to the file; exact without heads.
std::uint64_t residual_bytes(std::uint64_t nodes, std::uint64_t edges, bool with_heads);

/// Takes a sort. Heads take a sweep and a scan in each direction as well.
void write_residual(Workspace& workspace, RowStreams<Component> successors, bool with_heads,
                    IndexWriter& file);

}  // namespace reach::hybrid
