#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include "input/table/sample.hpp"

namespace reach::input {

/// The columns of an edge's two ends, as a header's words give them.
struct NamedEnds {
  std::size_t from = 0;
  std::size_t to = 1;
  /// Set for "source, target". Unset for "node1, node2" or "from_a, to_a", which may be vertices.
  bool sure = false;
  /// Set for "to_json, from_json": each cell has a word for an end, among other words.
  bool resembles = false;
  /// Other columns fit as well.
  bool ambiguous = false;
  /// Set for "id, name, parent_id": `to` refers to an item, which `from` seems to identify.
  bool reference = false;
  /// Set for "ann, manager", where the only known word could as well be a vertex.
  bool weak = false;
  /// A column of items and a reference to them, which could be the ends instead.
  std::optional<std::pair<std::size_t, std::size_t>> rival{};

  /// A reference beside its item is read from left to right, as "parent, child" is.
  void order_neighbours() {
    if (reference && to + 1 == from) std::swap(from, to);
  }
};

/// Returns `nullopt` if the cells name no two ends.
std::optional<NamedEnds> named_ends(const Cells& cells);

/// What a column holds, by its name.
enum class ColumnRole {
  other,
  reference,  ///< "parent_id", "depends_on": another item of the same table.
  active,     ///< Whether the row is in force.
  retired,    ///< Whether the row is no longer in force.
  relation,   ///< "relationship_id", "typeId": the kind of the edge.
  type,       ///< "type", "kind": may describe the edge or a vertex.
};

ColumnRole role_of(std::string_view name);

/// Whether the last word of a heading is usual above ids, as in "tax_id"; or above aliases, as in
/// "gene_name".
bool may_name_ids(std::string_view heading);
bool may_name_aliases(std::string_view heading);

}  // namespace reach::input
