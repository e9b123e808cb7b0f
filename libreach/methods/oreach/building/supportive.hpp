#pragma once

#include <cstdint>
#include <vector>

#include "condense/adjacency.hpp"

namespace reach::oreach {

struct SupportiveOptions {
  std::uint32_t supportive;  ///< The paper's k.
  std::uint32_t candidates;  ///< For each of those: its p.
  std::uint32_t slim;        ///< The most components that a slim level has: its h.
};

/// Takes as candidates the components of slim levels, and then random ones of central levels; and
/// picks those with the greatest product of ancestors and descendants. Two sweeps for each 64
/// candidates.
///
/// `levels` are as `reach::levels` gives them for each side.
std::vector<Component> pick_supportive(Workspace& workspace, const Adjacency& graph,
                                       const BothWays<Buffer<std::uint32_t>>& levels,
                                       SupportiveOptions options);

}  // namespace reach::oreach
