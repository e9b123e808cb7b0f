#pragma once

#include <cstdint>

namespace reach {

/// A vertex of one index, as `Index::find` gives it. The handles of an index are the numbers below
/// its `vertex_count()`; they mean nothing to another index, even one built from the same edges.
enum class Vertex : std::uint32_t {};

/// In a column of vertices, stands for a name that the index lacks.
inline constexpr Vertex no_vertex{0xFFFF'FFFF};

/// The question "is there a path from `from` to `to`?"
struct Pair {
  Vertex from;
  Vertex to;
};

}  // namespace reach
