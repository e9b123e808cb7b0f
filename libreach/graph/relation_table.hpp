#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "format/relations.hpp"
#include "graph/packed_lists.hpp"
#include "graph/stored_graph.hpp"

namespace reach {

/// The numbers of some relations, ascending.
using RelationSet = std::vector<std::uint32_t>;

/// The set that `wanted` names, as `Index::via` reads it. `known` has the relations by number. For
/// one that is unknown, throws an Error that starts with `context` and lists those there are.
RelationSet choose_relations(std::span<const std::string> wanted,
                             std::span<const std::string_view> known, std::string_view context);

/// The relations of a mapped file: their names and, if it has its edges, those of each edge. The
/// reading half of RelationSections.
class RelationTable {
 public:
  /// `file` must outlive this. It need have no relations.
  explicit RelationTable(IndexFile& file);

  /// Above every relation's number. 0 if the file has no relations.
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(table_.size()); }
  [[nodiscard]] std::string_view name(std::uint32_t relation) const;
  [[nodiscard]] std::uint64_t edges(std::uint32_t relation) const { return table_[relation].edges; }

  [[nodiscard]] bool covers_all_edges(const RelationSet& set) const {
    return set.size() + 1 == size() && edges(format::relations::none) == 0;
  }

  /// The set that a group indexes, if it is that kind of group.
  [[nodiscard]] std::optional<RelationSet> set_of(IndexFile& group) const;

  // The rest is for a file that has relations and edges.

  /// At least the number of a vertex's edges in `direction`.
  [[nodiscard]] std::uint64_t code_count(Vertex vertex, Direction direction) const {
    return codes(direction).find(raw(vertex), unbounded).size;
  }

  /// Calls `visit(neighbour, relation)` for each relation of each edge of `vertex`, in order.
  /// `neighbours` are those in `direction`, ascending. `visit` may overwrite any that it has seen.
  template <class Visit>
  void for_each(Vertex vertex, Direction direction, std::span<const Vertex> neighbours,
                const Visit& visit) const {
    const PackedLists& lists = codes(direction);
    const std::uint64_t records = table_.size();
    std::size_t position = 0;
    std::uint64_t end = 0;  // Of the codes of the neighbour at hand.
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
    codes(direction).prefetch_bits(raw(vertex));
  }

  /// Throws unless the sections are as written. `graph` is the file's, or null.
  void check(const StoredGraph* graph) const;

 private:
  static constexpr std::uint64_t unbounded = ~std::uint64_t{0};

  [[nodiscard]] const PackedLists& codes(Direction direction) const {
    return codes_[direction == Direction::forward ? 0 : 1];
  }
  [[noreturn, gnu::cold]] void refuse(Vertex vertex) const;
  [[nodiscard]] std::uint64_t check_codes(const StoredGraph& graph, Direction direction) const;

  const IndexFile& file_;
  std::span<const format::relations::Relation> table_;
  std::span<const char> names_;
  std::vector<PackedLists> codes_;  ///< Forward and backward, or none.
};

}  // namespace reach
