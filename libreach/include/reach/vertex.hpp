#pragma once

#include <cstdint>

namespace reach {

/// A vertex of one index, as `Index::find` gives it. The handles of an index are the numbers below
/// its `vertex_count()`; they mean nothing to another index, even one built from the same edges.
enum class Vertex : std::uint32_t {};

/// The question "is there a path from `from` to `to`?"
struct Pair {
  Vertex from;
  Vertex to;
};

}  // namespace reach
