// Vectorised passes that prepare a batch of pairs before it is answered.
#pragma once

#include <cstdint>
#include <span>

#include "reach/vertex.hpp"

namespace reach {

/// The highest vertex in any pair, or 0 if there are no pairs.
Vertex highest_vertex(std::span<const Pair> pairs);

/// `count` consecutive ids from `lowest` up; `count` is below 2^32. Id `i` is vertex `i - lowest`.
struct DenseIds {
  std::uint64_t lowest;
  std::uint64_t count;

  /// Sets `pairs[i]` to the vertices of `from[i]` and `to[i]`. Returns whether all ids are valid.
  bool find(const std::uint32_t* from, const std::uint32_t* to, std::span<Pair> pairs) const;
  bool find(const std::uint64_t* from, const std::uint64_t* to, std::span<Pair> pairs) const;
};

}  // namespace reach
