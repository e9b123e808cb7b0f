#pragma once

#include <array>
#include <cstdint>

#include "condense/dag.hpp"

namespace reach::hybrid {

inline constexpr unsigned path_candidates = 8;

/// For each landmark path, how many of its landmarks a node reaches in one direction.
struct PathCounts {
  std::array<std::uint16_t, path_candidates> of{};

  void merge(const PathCounts& other) {
    for (unsigned path = 0; path < path_candidates; ++path) {
      of[path] = std::max(of[path], other.of[path]);
    }
  }
};

/// The counts of every node, or none if the graph is too shallow to gain from paths. Takes one
/// sweep in each direction.
BothWays<ComponentValues<PathCounts>> count_path_landmarks(Workspace& workspace, const Dag& dag);

}  // namespace reach::hybrid
