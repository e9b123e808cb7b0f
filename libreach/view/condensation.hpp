#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/component_map.hpp"
#include "graph/stored_graph.hpp"

namespace reach {

/// The components and statistics that a build would store, computed in memory for a graph that was
/// never built. Takes two passes over the edges. Keeps 12 bytes a vertex, and needs up to 24 more,
/// and 4 an edge, during construction.
struct Condensation {
  /// If `numbers` is not null, each vertex is its own component, and `numbers` gives its number.
  Condensation(const StoredGraph& graph, const ComponentMap* numbers);

  [[nodiscard]] std::span<const Vertex> members(std::uint32_t component) const {
    return std::span(order).subspan(starts[component], starts[component + 1] - starts[component]);
  }

  std::vector<std::uint32_t> component_of;
  std::vector<Vertex> order;          ///< By component, and then ascending.
  std::vector<std::uint32_t> starts;  ///< Each component's offset in `order`, and then the end.
  std::vector<std::uint32_t> cyclic;  ///< As Cycles orders them.
  format::Header counts{};  ///< Only `edges`, `components`, `dag_edges` and `levels` are set.
  format::graph::Shape shape{};

 private:
  void sort_vertices();
  void measure(const StoredGraph& graph);
};

}  // namespace reach
