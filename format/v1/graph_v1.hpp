// The parts of the stored graph that only format 1 has. README.md specifies them.
#pragma once

#include <cstdint>

namespace reach::format::v1::graph {

inline constexpr const char* order = "graph.order";

/// A record of `graph.cycles`: a component that holds a cycle, as a run of `order`.
struct Run {
  std::uint32_t first;
  std::uint32_t size;

  /// Runs are stored by ascending rank: the largest first, and equal ones in topological order.
  [[nodiscard]] constexpr std::uint64_t rank() const { return std::uint64_t{~size} << 32U | first; }
};

}  // namespace reach::format::v1::graph
