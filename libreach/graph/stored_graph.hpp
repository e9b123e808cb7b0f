#pragma once

#include <cstdint>
#include <span>

#include "base/ids.hpp"
#include "format/graph.hpp"
#include "graph/component_map.hpp"
#include "reach/info.hpp"
#include "store/rows.hpp"

namespace reach {

/// The graph itself, in a mapped file: its edges both ways, and its vertices by component. The
/// reading half of `write_graph`.
///
/// Opening touches no section. The file may hold anything, but every Vertex that comes out of here
/// is one that the index has.
class StoredGraph {
 public:
  /// The file must have the sections. `file` and `components` must outlive this.
  StoredGraph(IndexFile& file, const ComponentMap& components);

  static bool exists(const IndexFile& file) { return file.has(format::graph::shape); }

  [[nodiscard]] std::uint64_t vertices() const { return order_.size(); }
  [[nodiscard]] std::uint64_t edges() const { return rows_.forward.items().size(); }
  [[nodiscard]] const format::graph::Shape& shape() const { return *shape_; }

  [[nodiscard]] std::span<const Vertex> neighbours(Vertex vertex, Direction direction) const {
    return checked(rows_[direction][raw(vertex)]);
  }
  [[nodiscard]] std::size_t degree(Vertex vertex, Direction direction) const {
    return rows_[direction][raw(vertex)].size();
  }
  [[nodiscard]] bool has_self_loop(Vertex vertex) const;

  /// Reads the rows of one search, which takes no vertex twice. A forged file can make rows overlap
  /// and the search quadratic, so this refuses to read more edges than there are.
  class Expander {
   public:
    Expander(const StoredGraph& graph, Direction direction)
        : graph_(graph), rows_(graph.rows_[direction]), unread_(rows_.items().size()) {}

    /// The neighbours of the first of `queue`. A row is two cache misses away, so this also asks
    /// for where the row of a later vertex starts, and for the items of a nearer one.
    std::span<const Vertex> expand_first(std::span<const Vertex> queue) {
      constexpr std::size_t lead = 8;
      if (queue.size() > 2 * lead) rows_.prefetch(raw(queue[2 * lead]));
      if (queue.size() > lead) __builtin_prefetch(rows_[raw(queue[lead])].data());
      const auto row = rows_[raw(queue.front())];
      if (row.size() > unread_) [[unlikely]] {
        graph_.file_.damaged("rows of the graph's edges overlap");
      }
      unread_ -= row.size();
      return graph_.checked(row);
    }

   private:
    const StoredGraph& graph_;
    const StoredRows<Vertex>& rows_;
    std::uint64_t unread_;
  };

  /// All vertices, by component. Reads them all.
  [[nodiscard]] std::span<const Vertex> order() const { return checked(order_); }

  /// The component of `vertex`. Never empty.
  [[nodiscard]] std::span<const Vertex> members(Vertex vertex) const;

  /// The components that hold a cycle, the largest first. None is empty.
  [[nodiscard]] std::size_t cyclic_count() const { return cycles_.size(); }
  [[nodiscard]] std::span<const Vertex> cyclic(std::size_t place) const {
    return checked(unchecked_cyclic(place));
  }
  /// The size and the first vertex of one, without reading the rest.
  [[nodiscard]] Info::Shape::Component summary_of_cyclic(std::size_t place) const;

  /// Reads all of the sections, in constant memory, and throws if they are not as written.
  void check() const;

 private:
  [[nodiscard]] Vertex checked(Vertex vertex) const {
    if (raw(vertex) >= vertices()) [[unlikely]] {
      file_.damaged("the graph names vertex ", raw(vertex), ", which does not exist");
    }
    return vertex;
  }
  [[nodiscard]] std::span<const Vertex> checked(std::span<const Vertex> some) const {
    for (const Vertex vertex : some) static_cast<void>(checked(vertex));
    return some;
  }
  [[nodiscard]] std::span<const Vertex> unchecked_cyclic(std::size_t place) const;

  void check_edges() const;
  void check_components() const;
  void check_shape() const;

  const IndexFile& file_;
  const ComponentMap& components_;
  BothWays<StoredRows<Vertex>> rows_;
  std::span<const Vertex> order_;
  std::span<const format::graph::Run> cycles_;
  const format::graph::Shape* shape_;
};

/// The vertices at the front of `order` that share a component.
std::span<const Vertex> first_component(std::span<const Vertex> order,
                                        const ComponentMap& components);

/// The question whether `there` is reached by going from `here` in `direction`.
constexpr Pair going(Direction direction, Vertex here, Vertex there) {
  return direction == Direction::forward ? Pair{here, there} : Pair{there, here};
}

}  // namespace reach
