#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/stored_graph.hpp"
#include "graph/visited_set.hpp"

namespace reach {

/// Gives the neighbours of vertices for one search, which must expand no vertex twice. Hidden nodes
/// are expanded here, and never reach the caller.
///
/// A forged file can make lists overlap, and so make the search quadratic. An Expander therefore
/// refuses to read more edges than the graph has.
class Expander {
 public:
  /// How often the neighbours in a shared run are returned. A search that wants only unseen
  /// vertices needs them once, and then reads no more than the stored edges.
  enum class Runs : bool { once, every_time };

  Expander(const StoredGraph& graph, Direction direction, Runs runs)
      : graph_(graph),
        direction_(direction),
        runs_(runs),
        vertices_(graph.vertices()),
        unread_(runs == Runs::once ? graph.stored_edges() : graph.edges()),
        list_(16) {}

  /// The neighbours of `queue.front()`, valid until the next call. Prefetches for later vertices of
  /// `queue`.
  std::span<const Vertex> expand_first(std::span<const Vertex> queue) {
    graph_.file().count_lookups(1);
    const auto list = graph_.list(queue, direction_, list_);
    ascending_ = list.empty() || raw(list.back()) < vertices_;
    if (!ascending_) return through_hidden_nodes(list);
    charge(list.size());
    return list;
  }

  /// The neighbours of the first `count` vertices of a queue, end to end.
  struct Expanded {
    std::size_t count;
    std::span<const Vertex> neighbours;
  };

  /// Expands `most` vertices at once, which spares the branches that are mispredicted at the end of
  /// each list. If the graph cannot do that, expands one vertex.
  Expanded expand_some(std::span<const Vertex> queue, std::size_t most) {
    const auto lists = most > 1 ? graph_.lists(queue, most, direction_, list_) : std::nullopt;
    if (!lists) return {1, expand_first(queue)};
    graph_.file().count_lookups(most);
    charge(lists->size());
    return {most, *lists};
  }

  /// Whether the last neighbours returned are known to ascend in each list. They are unless some
  /// came from a shared run.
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
  std::vector<Vertex> hidden_;      ///< The hidden nodes of the current expansion.
  std::optional<VisitedSet> seen_;  ///< The hidden nodes already expanded, for `Runs::once`.
};

/// Distinct and ascending.
std::vector<Vertex> neighbours_of(const StoredGraph& graph, Vertex vertex, Direction direction);

}  // namespace reach
