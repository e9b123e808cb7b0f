#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/component_map.hpp"
#include "graph/stored_graph.hpp"

namespace reach {

/// What a build finds out about components, for a graph that no build has seen. Two passes over the
/// edges, and 12 bytes a vertex; while it is made, up to 24 more and 4 an edge.
struct Condensation {
  /// If `numbers` is not null, each vertex is a component, and those are their numbers.
  Condensation(const StoredGraph& graph, const ComponentMap* numbers);

  [[nodiscard]] std::span<const Vertex> members(std::uint32_t component) const {
    return std::span(order).subspan(starts[component], starts[component + 1] - starts[component]);
  }

  std::vector<std::uint32_t> component_of;
  std::vector<Vertex> order;          ///< By component, and then ascending.
  std::vector<std::uint32_t> starts;  ///< Of each component in `order`, and of the end.
  std::vector<std::uint32_t> cyclic;  ///< As Cycles orders them.
  format::Header counts{};            ///< Those from `edges` to `levels`.
  format::graph::Shape shape{};

 private:
  void sort_vertices();
  void measure(const StoredGraph& graph);
};

}  // namespace reach
