// Passes over a batch before it is answered, by the best vector instructions at hand.
#pragma once

#include <cstdint>
#include <span>

#include "reach/vertex.hpp"

namespace reach {

/// The highest end of any pair, or 0 if there is none.
Vertex highest_vertex(std::span<const Pair> pairs);

/// The ids from `lowest` up, of which there are `count`, below 2^32. Each is the vertex of its
/// rank.
struct DenseIds {
  std::uint64_t lowest;
  std::uint64_t count;

  /// Sets `pairs[i]` to the vertices of `from[i]` and `to[i]`. Returns whether all ids have one.
  bool find(const std::uint32_t* from, const std::uint32_t* to, std::span<Pair> pairs) const;
  bool find(const std::uint64_t* from, const std::uint64_t* to, std::span<Pair> pairs) const;
};

}  // namespace reach
