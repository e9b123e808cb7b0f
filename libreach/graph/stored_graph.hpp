#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "format/graph.hpp"
#include "reach/info.hpp"
#include "store/index_file.hpp"

namespace reach {

/// The graph itself, in a mapped file: its edges both ways, and the components that hold a cycle.
/// Each version of the format implements this.
///
/// The *nodes* are the vertices and then the hidden nodes, which stand for shared runs of
/// neighbours. An Expander turns their lists into neighbours.
///
/// Opening touches no section. The file may hold anything, but every number that comes out of here
/// is within its bound. A call that takes a buffer returns a view of the file, or of the front of
/// the buffer.
class StoredGraph {
 public:
  using ListBuffer = std::vector<Vertex>;

  StoredGraph(const StoredGraph&) = delete;
  StoredGraph& operator=(const StoredGraph&) = delete;
  virtual ~StoredGraph() = default;

  static bool exists(const IndexFile& file) { return file.has(format::graph::shape); }

  [[nodiscard]] const IndexFile& file() const { return file_; }
  [[nodiscard]] const format::graph::Shape& shape() const { return *shape_; }
  [[nodiscard]] std::uint64_t vertices() const { return file_.header().vertices; }
  /// Above the number of every node.
  [[nodiscard]] virtual std::uint64_t node_bound() const = 0;
  /// Distinct ones, between vertices.
  [[nodiscard]] virtual std::uint64_t edges() const = 0;
  /// Those between nodes, which is what a walk of the whole graph reads.
  [[nodiscard]] virtual std::uint64_t stored_edges() const = 0;

  /// Whether every list is a view of the file, and without hidden nodes.
  [[nodiscard]] virtual bool gives_views() const { return false; }

  /// The nodes that the first of `queue` has stored edges to. Prefetches for later ones.
  virtual std::span<const Vertex> list(std::span<const Vertex> queue, Direction direction,
                                       ListBuffer& buffer) const = 0;
  /// The total length of the lists of `nodes`.
  [[nodiscard]] virtual std::uint64_t list_sizes(std::span<const Vertex> nodes,
                                                 Direction direction) const = 0;

  /// All vertices by component, if the file has that. Reads them all.
  [[nodiscard]] virtual std::span<const Vertex> order() const { return {}; }

  /// The component of `vertex`. Never empty.
  virtual std::span<const Vertex> members(Vertex vertex, ListBuffer& buffer) const = 0;

  /// The components that hold a cycle, the largest first. None is empty.
  [[nodiscard]] virtual std::size_t cyclic_count() const = 0;
  virtual std::span<const Vertex> cyclic(std::size_t place, ListBuffer& buffer) const = 0;
  /// The size and the first vertex of one, without reading the rest.
  [[nodiscard]] virtual Info::Shape::Component summary_of_cyclic(std::size_t place) const = 0;

  /// Reads all of the sections, and throws if they are not as written.
  void check() const;

 protected:
  /// `file` must outlive this.
  explicit StoredGraph(IndexFile& file);

  /// Returns the sum of `hash_of_edge` over the stored edges of one direction.
  [[nodiscard]] virtual std::uint64_t check_lists(Direction direction) const = 0;
  /// Returns how many vertices share their component with an earlier one.
  [[nodiscard]] virtual std::uint64_t check_cyclic() const = 0;

  static std::uint64_t hash_of_edge(Direction direction, std::uint64_t here, std::uint64_t there);

 private:
  const IndexFile& file_;
  const format::graph::Shape* shape_;
};

/// The question whether `there` is reached by going from `here` in `direction`.
constexpr Pair going(Direction direction, Vertex here, Vertex there) {
  return direction == Direction::forward ? Pair{here, there} : Pair{there, here};
}

}  // namespace reach
