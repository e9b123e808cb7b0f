#pragma once

#include <cstdint>
#include <vector>

#include "condense/adjacency.hpp"

namespace reach::oreach {

struct SupportiveOptions {
  std::uint32_t supportive;  ///< The paper's k.
  std::uint32_t candidates;  ///< The paper's p: candidates for each supportive vertex.
  std::uint32_t slim;        ///< The paper's h: the most components that a slim level has.
};

/// The candidates are the components of slim levels, and then random components of central levels.
/// Picks the candidates with the greatest product of their numbers of ancestors and descendants.
/// Takes two sweeps for every 64 candidates.
///
/// `levels` has the result of `reach::levels` for each direction.
std::vector<Component> pick_supportive(Workspace& workspace, const Adjacency& graph,
                                       const BothWays<Buffer<std::uint32_t>>& levels,
                                       SupportiveOptions options);

}  // namespace reach::oreach
