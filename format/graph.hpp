// The optional sections that hold the graph itself. graph.md specifies them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace reach::format::graph {

inline constexpr const char* shape = "graph.shape";
inline constexpr const char* counts = "graph.counts";
inline constexpr const char* cycles = "graph.cycles";
/// Present if the lists of edges are numbered by component.
inline constexpr const char* vertices = "graph.vertices";
// Packed lists.
inline constexpr const char* successors = "graph.successors";
inline constexpr const char* predecessors = "graph.predecessors";
inline constexpr const char* members = "graph.members";

struct Counts {
  std::uint64_t edges;         ///< Distinct edges between vertices.
  std::uint64_t stored_edges;  ///< The total length of the lists of one direction.
  std::uint64_t hidden_nodes;
};

/// A component that holds a cycle. The records are sorted by component.
struct Cycle {
  std::uint32_t list;  ///< The index of the component's list in `members`.
  std::uint32_t component;
};

/// The sort key of the lists in `members`: the largest component first, and components of equal
/// size in topological order.
constexpr std::uint64_t rank_of(std::uint64_t size, std::uint32_t component) {
  return ~size << 32U | component;
}

/// Statistics that would take a pass over the graph to compute. No answer depends on them.
struct Shape {
  static constexpr std::size_t bars = 12;

  std::uint32_t self_loops;
  std::uint32_t sources;  ///< Components with no edge from another component.
  std::uint32_t sinks;    ///< Components with no edge to another component.
  std::uint32_t levels_per_bar;
  std::array<std::uint32_t, bars> histogram;  ///< Components, by level.
};

static_assert(sizeof(Counts) == 24 && sizeof(Cycle) == 8 && sizeof(Shape) == 64);

}  // namespace reach::format::graph
