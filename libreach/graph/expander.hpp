#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/stored_graph.hpp"
#include "graph/vertex_set.hpp"

namespace reach {

/// Gives the neighbours for one search, which takes no vertex twice. Hidden nodes end here.
///
/// A forged file can make lists overlap and the search quadratic, so this refuses to read more
/// edges than there are.
class Expander {
 public:
  /// How often the neighbours in a shared run are given. A search that only wants vertices that it
  /// has not seen needs them once, and then reads no more than the stored edges.
  enum class Runs : bool { once, every_time };

  Expander(const StoredGraph& graph, Direction direction, Runs runs)
      : graph_(graph),
        direction_(direction),
        runs_(runs),
        vertices_(graph.vertices()),
        unread_(runs == Runs::once ? graph.stored_edges() : graph.edges()) {}

  /// The neighbours of the first of `queue`, until the next call. Prefetches for later ones.
  std::span<const Vertex> expand_first(std::span<const Vertex> queue) {
    const auto list = graph_.list(queue, direction_, list_);
    ascending_ = list.empty() || raw(list.back()) < vertices_;
    if (!ascending_) return through_hidden_nodes(list);
    charge(list.size());
    return list;
  }

  /// Whether those are known to be in order. They are unless some came from a shared run.
  [[nodiscard]] bool ascending() const { return ascending_; }

 private:
  std::span<const Vertex> through_hidden_nodes(std::span<const Vertex> list);

  void charge(std::uint64_t edges) {
    if (edges > unread_) [[unlikely]] {
      refuse();
    }
    unread_ -= edges;
  }
  [[noreturn, gnu::cold]] void refuse() const;

  const StoredGraph& graph_;
  Direction direction_;
  Runs runs_;
  bool ascending_ = true;
  std::uint64_t vertices_;
  std::uint64_t unread_;
  StoredGraph::ListBuffer list_;
  std::vector<Vertex> neighbours_;
  std::vector<Vertex> hidden_;     ///< Those on the way to `neighbours_`.
  std::optional<VertexSet> seen_;  ///< Hidden nodes, if their runs are given once.
};

/// Distinct and ascending.
std::vector<Vertex> neighbours_of(const StoredGraph& graph, Vertex vertex, Direction direction);

}  // namespace reach
