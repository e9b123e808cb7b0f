#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

/// No less than the room that `write_residual` takes, and exactly that without heads.
std::uint64_t residual_bytes(std::uint64_t nodes, std::uint64_t edges, bool with_heads);

/// Takes a sort, and for heads a sweep and a scan each way.
void write_residual(Workspace& workspace, RowStreams<Component> successors, bool with_heads,
                    IndexWriter& file);

}  // namespace reach::hybrid
