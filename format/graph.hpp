// The optional sections that hold the graph itself. graph.md has the prose.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace reach::format::graph {

inline constexpr const char* successors = "graph.successors";
inline constexpr const char* predecessors = "graph.predecessors";
inline constexpr const char* order = "graph.order";
inline constexpr const char* cycles = "graph.cycles";
inline constexpr const char* shape = "graph.shape";

/// A component that holds a cycle, as a run of `order`.
struct Run {
  std::uint32_t first;
  std::uint32_t size;

  /// Runs are stored by ascending rank: the largest first, and equal ones in topological order.
  [[nodiscard]] constexpr std::uint64_t rank() const { return std::uint64_t{~size} << 32U | first; }
  static constexpr Run of_rank(std::uint64_t rank) {
    return {static_cast<std::uint32_t>(rank), ~static_cast<std::uint32_t>(rank >> 32U)};
  }
};

/// Counts that would take a pass over the graph. No answer depends on them.
struct Shape {
  static constexpr std::size_t bars = 12;

  std::uint32_t self_loops;
  std::uint32_t sources;  ///< Components that no other has an edge to.
  std::uint32_t sinks;    ///< Components with no edge to another.
  std::uint32_t levels_per_bar;
  std::array<std::uint32_t, bars> histogram;  ///< Components, by level.
};

static_assert(sizeof(Run) == 8 && sizeof(Shape) == 64);

}  // namespace reach::format::graph
