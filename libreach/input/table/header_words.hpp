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
  /// Set for "ann, manager", whose one known word is as likely a vertex.
  bool weak = false;
  /// Other columns that the names suggest, and that only the rows can rule out.
  std::optional<std::pair<std::size_t, std::size_t>> rival{};

  /// A reference beside its item is read from left to right, as "parent, child" is.
  void order_neighbours() {
    if (reference && to + 1 == from) std::swap(from, to);
  }
};

/// Nothing if the cells do not read as a header.
std::optional<NamedEnds> named_ends(const Cells& cells);

/// What a column holds, by its name.
enum class ColumnRole {
  other,
  reference,  ///< "parent_id", "depends_on": another item of the same table.
  active,     ///< Whether the row holds.
  retired,    ///< The opposite.
  relation,   ///< "relationship_id", "typeId": the kind of the edge.
  type,       ///< "type", "kind": of the edge, or of something else.
};

ColumnRole role_of(std::string_view name);

}  // namespace reach::input
