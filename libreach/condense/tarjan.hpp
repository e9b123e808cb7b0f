#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "condense/components.hpp"

namespace reach {

/// Tarjan's algorithm, with one number for each vertex, as in Pearce, "A space-efficient algorithm
/// for finding strongly connected components". The caller keeps the edges, sorted by their sources.
class TarjanSearch {
 public:
  static constexpr std::uint64_t most_edges = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::uint32_t unvisited = 0;

  struct Node {
    std::uint32_t first_edge;
    /// The low link, as a height of the stack. Once the vertex's component is finished, the bitwise
    /// complement of the component's number in finishing order, which is above any height.
    std::uint32_t mark;
  };

  static constexpr std::uint64_t bytes_for(std::uint64_t vertices) {
    return (vertices + 1) * sizeof(Node) + 2 * vertices * sizeof(std::uint32_t);
  }
  static bool suits(const Workspace& workspace, std::uint64_t vertices, std::uint64_t edge_bytes) {
    return bytes_for(vertices) + edge_bytes <= workspace.spare();
  }

  TarjanSearch(Workspace& workspace, std::uint32_t vertices)
      : nodes(workspace.budget, std::size_t{vertices} + 1),
        meter_(workspace.meter),
        open_(workspace.budget, vertices),
        path_(workspace.budget, vertices) {}

  /// Searches from each unvisited vertex, and returns the number of components. Calls
  /// `finish(members)` for each component, after all the components that it reaches.
  template <class EndOf, class Finish>
  std::uint32_t run(const EndOf& end_of, const Finish& finish) {
    std::uint32_t count = 0;
    for (std::uint32_t root = 0; root < open_.size(); ++root) {
      if (nodes[root].mark == unvisited) search_from(root, count, end_of, finish);
    }
    return count;
  }

  Buffer<Node> nodes;  ///< A final extra node marks the end of the edges.

 private:
  template <class EndOf, class Finish>
  void search_from(std::uint32_t root, std::uint32_t& count, const EndOf& end_of,
                   const Finish& finish) {
    constexpr std::uint32_t lead = 12;
    constexpr std::uint32_t vertices_per_report = 4096;
    std::uint32_t open_size = 0;
    std::uint32_t depth = 0;
    const auto enter = [&](std::uint32_t vertex) {
      if (++entered_ % vertices_per_report == 0) meter_.delivered(vertices_per_report);
      open_[open_size++] = vertex;
      nodes[vertex].mark = open_size;
      const std::uint32_t first = nodes[vertex].first_edge;
      const std::uint32_t near = std::min(lead, nodes[vertex + 1].first_edge - first);
      for (std::uint32_t i = 0; i < near; ++i) __builtin_prefetch(&nodes[end_of(first + i)]);
      return first;
    };

    for (std::uint32_t vertex = root, edge = enter(root);;) {
      const std::uint32_t end = nodes[vertex + 1].first_edge;
      std::uint32_t low = nodes[vertex].mark;
      for (; edge < end && nodes[end_of(edge)].mark != unvisited; ++edge) {
        if (end - edge > lead) __builtin_prefetch(&nodes[end_of(edge + lead)]);
        low = std::min(low, nodes[end_of(edge)].mark);
      }
      nodes[vertex].mark = low;
      if (edge < end) {
        path_[depth++] = edge;  // The edge is examined again on return.
        vertex = end_of(edge);
        edge = enter(vertex);
        continue;
      }

      if (open_[low - 1] == vertex) {
        const auto members = open_.first(open_size).subspan(low - 1);
        open_size = low - 1;
        for (const std::uint32_t member : members) nodes[member].mark = ~count;
        ++count;
        finish(members);
      }
      if (depth == 0) return;
      if (++left_ % vertices_per_report == 0) meter_.advance(0);
      if (depth > lead) __builtin_prefetch(&nodes[end_of(path_[depth - lead])]);
      edge = path_[--depth];
      vertex = depth == 0 ? root : end_of(path_[depth - 1]);
    }
  }

  Meter& meter_;
  Buffer<std::uint32_t> open_;  ///< Tarjan's stack: searched, but not yet in a component.
  Buffer<std::uint32_t> path_;  ///< The edges from the root to the current vertex.
  std::uint32_t entered_ = 0;
  std::uint32_t left_ = 0;
};

/// For rows that fit in memory beside a TarjanSearch.
Components components_by_search(Workspace& workspace, const RowStreams<Vertex>& rows);

}  // namespace reach
