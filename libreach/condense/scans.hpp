#pragma once

#include <cstdint>

#include "condense/components.hpp"

namespace reach {

/// The least spare memory that `components_by_scans` needs: 36 bytes a vertex.
std::uint64_t bytes_for_scans(std::uint64_t vertices);

/// Holds only the vertices in memory. No bound on the number of scans is known; two to twenty are
/// usual.
Components components_by_scans(Workspace& workspace, const RowStreams<Vertex>& rows);

}  // namespace reach
