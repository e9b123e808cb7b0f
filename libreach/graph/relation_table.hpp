#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/visitor_ref.hpp"
#include "format/relations.hpp"
#include "graph/packed_lists.hpp"
#include "graph/stored_graph.hpp"

namespace reach {

/// The numbers of some relations, ascending.
using RelationSet = std::vector<std::uint32_t>;

/// The set that `wanted` names, in the syntax of `Index::via`. `known` has the relations by number.
/// For an unknown relation, throws an Error that starts with `context` and lists the known
/// relations.
RelationSet choose_relations(std::span<const std::string> wanted,
                             std::span<const std::string_view> known, std::string_view context);

/// Takes a neighbour and one relation of the edge to that neighbour.
using EdgeVisitor = VisitorRef<Vertex, std::uint32_t>;

/// Stands in for the stored relations of the edges in a layer. The members are as in RelationTable.
class ChangedRelations {
 public:
  virtual void for_each_edge(Vertex vertex, Direction direction, EdgeVisitor visit) const = 0;
  [[nodiscard]] virtual std::uint64_t code_count(Vertex vertex, Direction direction) const = 0;

 protected:
  ~ChangedRelations() = default;
};

/// The relations of a mapped file: their names and, if the file stores its edges, the relations of
/// each edge. The reading half of RelationSections.
class RelationTable {
 public:
  /// `file` must outlive this object, and need not have relations.
  explicit RelationTable(IndexFile& file, const ChangedRelations* changed = nullptr);

  /// A bound above every relation's number, or 0 if the file has no relations.
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(table_.size()); }
  [[nodiscard]] std::string_view name(std::uint32_t relation) const;
  [[nodiscard]] std::uint64_t edges(std::uint32_t relation) const { return table_[relation].edges; }

  [[nodiscard]] bool covers_all_edges(const RelationSet& set) const {
    return set.size() + 1 == size() && edges(format::relations::none) == 0;
  }

  /// The set of relations that `group` indexes, or `nullopt` for any other kind of group.
  [[nodiscard]] std::optional<RelationSet> set_of(IndexFile& group) const;

  // The following members require a file that has both relations and stored edges.

  /// An upper bound on the number of a vertex's edges in `direction`.
  [[nodiscard]] std::uint64_t code_count(Vertex vertex, Direction direction) const {
    if (changed_ != nullptr) return changed_->code_count(vertex, direction);
    return codes(direction).find(raw(vertex), unbounded).size;
  }

  /// Calls `visit(neighbour, relation)` for each relation of each edge of `vertex`, in order.
  /// `neighbours` must be the vertex's neighbours in `direction`, ascending. `visit` may overwrite
  /// the elements of `neighbours` that it has been given.
  template <class Visit>
  void for_each(Vertex vertex, Direction direction, std::span<const Vertex> neighbours,
                const Visit& visit) const {
    if (changed_ != nullptr) return changed_->for_each_edge(vertex, direction, visit);
    const PackedLists& lists = codes(direction);
    const std::uint64_t records = table_.size();
    std::size_t position = 0;
    std::uint64_t end = 0;  // The end of the current neighbour's codes.
    Vertex neighbour{};
    lists.for_each(lists.find(raw(vertex), unbounded), unbounded, [&](std::uint64_t code) {
      if (code >= end) {
        end += records;
        if (code >= end || position == neighbours.size()) refuse(vertex);
        neighbour = neighbours[position++];
      }
      visit(neighbour, static_cast<std::uint32_t>(code + records - end));
    });
    if (position != neighbours.size()) refuse(vertex);
  }

  void prefetch(Vertex vertex, Direction direction) const {
    if (changed_ == nullptr) codes(direction).prefetch_bits(raw(vertex));
  }

  /// Throws if the structure of the sections is invalid. `graph` is the file's stored graph, or
  /// null.
  void check(const StoredGraph* graph) const;

 private:
  static constexpr std::uint64_t unbounded = ~std::uint64_t{0};

  [[nodiscard]] const PackedLists& codes(Direction direction) const {
    return codes_[direction == Direction::forward ? 0 : 1];
  }
  [[noreturn, gnu::cold]] void refuse(Vertex vertex) const;
  [[nodiscard]] std::uint64_t check_codes(const StoredGraph& graph, Direction direction) const;

  const IndexFile& file_;
  const ChangedRelations* changed_;
  std::span<const format::relations::Relation> table_;
  std::span<const char> names_;
  std::vector<PackedLists> codes_;  ///< Forward and backward, or none.
};

}  // namespace reach
