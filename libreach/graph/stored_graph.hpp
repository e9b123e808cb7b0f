#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "format/graph.hpp"
#include "graph/cycles.hpp"
#include "store/index_file.hpp"

namespace reach {

/// The graph in a mapped file: its edges in both directions, and the components that contain a
/// cycle. Each version of the format implements this interface. So does the subgraph of a set of
/// relations, for which the counts of edges and the sizes of lists are upper bounds.
///
/// The *nodes* are the vertices and then the hidden nodes, which stand for shared runs of
/// neighbours. An Expander turns their lists into neighbours.
///
/// Opening reads no section. Even from a damaged file, every number that is returned is within its
/// bound. A call that takes a buffer returns a view of the file, or of the front of the buffer.
class StoredGraph {
 public:
  using ListBuffer = std::vector<Vertex>;

  StoredGraph(const StoredGraph&) = delete;
  StoredGraph& operator=(const StoredGraph&) = delete;
  virtual ~StoredGraph() = default;

  static bool exists(const IndexFile& file) { return file.has(format::graph::shape); }

  [[nodiscard]] const IndexFile& file() const { return file_; }
  [[nodiscard]] std::uint64_t vertices() const { return file_.header().vertices; }
  /// A bound above the number of every node.
  [[nodiscard]] virtual std::uint64_t node_bound() const = 0;
  /// The number of distinct edges between vertices.
  [[nodiscard]] virtual std::uint64_t edges() const = 0;
  /// The number of edges between nodes, which a walk of the whole graph reads.
  [[nodiscard]] virtual std::uint64_t stored_edges() const = 0;

  /// Whether every list is a view of the file, and without hidden nodes.
  [[nodiscard]] virtual bool gives_views() const { return false; }

  /// The nodes that `queue.front()` has stored edges to. Prefetches for later nodes of `queue`.
  virtual std::span<const Vertex> list(std::span<const Vertex> queue, Direction direction,
                                       ListBuffer& buffer) const = 0;
  /// The lists of the first `count` nodes of `queue`, end to end. Returns `nullopt` unless the
  /// graph has no hidden nodes and reads several lists faster than one at a time.
  virtual std::optional<std::span<const Vertex>> lists(std::span<const Vertex> /*queue*/,
                                                       std::size_t /*count*/,
                                                       Direction /*direction*/,
                                                       ListBuffer& /*buffer*/) const {
    return std::nullopt;
  }
  /// The total length of the lists of `nodes`.
  [[nodiscard]] virtual std::uint64_t list_sizes(std::span<const Vertex> nodes,
                                                 Direction direction) const = 0;

  /// All vertices, ordered by component, if the file stores that list; otherwise empty. Reads the
  /// whole list.
  [[nodiscard]] virtual std::span<const Vertex> order() const { return {}; }

  [[nodiscard]] virtual const Cycles& cycles() const = 0;

  /// Reads all of the sections, and throws if their structure is invalid.
  void check() const;

 protected:
  /// `file` must outlive this object.
  explicit StoredGraph(const IndexFile& file) : file_(file) {}

  /// Returns the sum of `hash_of_edge` over the stored edges of one direction.
  [[nodiscard]] virtual std::uint64_t check_lists(Direction direction) const = 0;

 private:
  const IndexFile& file_;
};

/// Two lists of edges can be compared by the sums of this hash, without sorting or random access.
std::uint64_t hash_of_edge(Direction direction, std::uint64_t here, std::uint64_t there);

/// The query that asks whether `there` is reached from `here` in `direction`.
constexpr Pair going(Direction direction, Vertex here, Vertex there) {
  return direction == Direction::forward ? Pair{here, there} : Pair{there, here};
}

}  // namespace reach
