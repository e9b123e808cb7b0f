#pragma once

#include <cstddef>
#include <optional>

#include "input/table/sample.hpp"

namespace reach::input {

/// The columns of an edge's two ends, as a header's words give them.
struct NamedEnds {
  std::size_t from = 0;
  std::size_t to = 1;
  /// Set for "source, target". Unset for "node1, node2" or "from_a, to_a", which may be vertices.
  bool sure = false;
  /// Other columns fit as well.
  bool ambiguous = false;
};

/// Nothing if the cells do not read as a header.
std::optional<NamedEnds> named_ends(const Cells& cells);

}  // namespace reach::input
