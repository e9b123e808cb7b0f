#pragma once

#include <cstdint>
#include <optional>

#include "external/buffer.hpp"
#include "graph/edge.hpp"

namespace reach {

/// An edge that stands for a path of `length` edges. Arcs sort by `from`, `to` and `length`.
struct Arc {
  Arc() = default;
  constexpr Arc(Vertex tail, Vertex head, std::uint64_t edges)
      : length(edges), to(head), from(tail) {}

  std::uint64_t length;
  Vertex to;
  Vertex from;
};

constexpr std::uint32_t length_of(Edge<Vertex> /*edge*/) { return 1; }
constexpr std::uint32_t length_of(const Arc& arc) { return static_cast<std::uint32_t>(arc.length); }

/// `link` between other vertices.
template <class Link>
constexpr Link moved(Link link, Vertex from, Vertex to) {
  link.from = from;
  link.to = to;
  return link;
}

/// Components in a topological order, and the edges between them in any order, with repeats.
struct Condensation {
  std::uint32_t components = 0;
  std::uint32_t levels = 0;
  Stream<Component> component_of;
  Stream<Edge<Component>> edges;
};

/// Finds strongly connected components and their levels, with only the vertices in memory.
///
/// `Link` is `Edge<Vertex>`, or `Arc` for a graph without cycles.
template <class Link>
class SemiExternalScc {
 public:
  /// The least spare memory that it needs: 36 bytes a vertex, or 48 with arcs.
  static std::uint64_t bytes_for(std::uint64_t vertices) {
    return vertices * bytes_per_vertex + least_batch(vertices) * sizeof(Link);
  }

  /// Does the work. `links` must outlive the solver. With arcs, `bounds` gives each vertex the
  /// least level that it may have.
  SemiExternalScc(Workspace& workspace, std::uint32_t vertices, const Stream<Link>& links,
                  const Stream<std::uint32_t>& bounds = {});

  [[nodiscard]] std::uint32_t component_count() const { return component_count_; }
  [[nodiscard]] std::uint32_t level_count() const { return level_count_; }

  /// By vertex. A level is the length of the longest path that ends in the component.
  Stream<Component> components();
  Stream<std::uint32_t> levels();

  Stream<Edge<Component>> edges_between();

 private:
  struct Node {
    Vertex leader;  ///< Of its component, as far as that is known.
    std::uint32_t depth;
    std::uint32_t low;     ///< Tarjan's low link, as a height of the stack.
    std::uint32_t cursor;  ///< Its next link in the batch; afterwards, its component's number.
  };

  static constexpr std::size_t bytes_per_vertex = sizeof(Node) + 2 * sizeof(Vertex);
  /// The forest takes a link for each vertex, and half as many again are new.
  static std::uint64_t least_batch(std::uint64_t vertices) { return vertices + vertices / 2 + 1; }

  Node& node(Vertex vertex) { return nodes_[raw(vertex)]; }
  [[nodiscard]] const Stream<Link>& links() const { return survivors_ ? *survivors_ : all_links_; }

  template <class Visit>
  void for_each_between(const Visit& visit);
  void start_scan();
  bool scan();
  void solve_at_once();
  void solve_batch();
  void search_from(Vertex root);
  void keep_forest();
  void number_by_level();

  Workspace& workspace_;
  const Stream<Link>& all_links_;
  std::optional<Stream<Link>> survivors_;  ///< Without those found to lie inside a component.
  Buffer<Node> nodes_;
  Buffer<Vertex> open_;  ///< Tarjan's stack: searched, but not yet in a component.
  Buffer<Vertex> path_;  ///< What a recursive search would keep on the call stack.
  Buffer<Link> batch_;   ///< Turned around, and between leaders.
  std::size_t batch_size_ = 0;
  std::uint32_t component_count_;
  std::uint32_t components_at_rewrite_;
  std::uint32_t level_count_ = 0;
};

}  // namespace reach
