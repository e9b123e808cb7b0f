// Peeling repeatedly removes the vertices that have no predecessor. Each is a component of its own,
// and precedes all remaining vertices in topological order.
#pragma once

#include <cstdint>
#include <optional>

#include "condense/components.hpp"

namespace reach {

/// The data for undoing a peeling.
struct Peeling {
  static constexpr std::uint32_t kept = ~0U;

  std::uint32_t peeled = 0;
  Stream<std::uint32_t> ranks;  ///< By vertex: its topological rank, or `kept`.
};

/// A little over 4 bytes a vertex.
std::uint64_t bytes_for_peeling(std::uint64_t vertices);

/// Peels about half of the graph or more, and sets `left`, which may be `rows` itself, to the rest.
/// Returns `nullopt` if cycles or a great depth stop the peeling early.
std::optional<Peeling> peel(Workspace& workspace, const RowStreams<Vertex>& rows,
                            RowStreams<Vertex>& left);

Components undo(Workspace& workspace, Peeling peeling, Components left);

}  // namespace reach
