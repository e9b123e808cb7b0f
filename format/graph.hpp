// The optional sections that hold the graph itself. graph.md has the prose.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace reach::format::graph {

inline constexpr const char* shape = "graph.shape";
inline constexpr const char* counts = "graph.counts";
inline constexpr const char* cycles = "graph.cycles";
// Packed lists.
inline constexpr const char* successors = "graph.successors";
inline constexpr const char* predecessors = "graph.predecessors";
inline constexpr const char* members = "graph.members";

struct Counts {
  std::uint64_t edges;         ///< Distinct ones, between vertices.
  std::uint64_t stored_edges;  ///< The numbers in the lists of one direction.
  std::uint64_t hidden_nodes;
};

/// A component that holds a cycle. They are stored by ascending component.
struct Cycle {
  std::uint32_t list;  ///< Which list of `members` is its own.
  std::uint32_t component;
};

/// The lists of `members` ascend by this: the largest first, and equal ones in topological order.
constexpr std::uint64_t rank_of(std::uint64_t size, std::uint32_t component) {
  return ~size << 32U | component;
}

/// Counts that would take a pass over the graph. No answer depends on them.
struct Shape {
  static constexpr std::size_t bars = 12;

  std::uint32_t self_loops;
  std::uint32_t sources;  ///< Components that no other has an edge to.
  std::uint32_t sinks;    ///< Components with no edge to another.
  std::uint32_t levels_per_bar;
  std::array<std::uint32_t, bars> histogram;  ///< Components, by level.
};

static_assert(sizeof(Counts) == 24 && sizeof(Cycle) == 8 && sizeof(Shape) == 64);

}  // namespace reach::format::graph
