// The residual graph of the default method, which hybrid.md specifies. Format 1 has the same
// sections, except for `words` and `longest_path`.
#pragma once

#include <array>
#include <cstdint>

namespace reach::format::residual {

inline constexpr const char* rows_forward = "residual.forward";
inline constexpr const char* rows_backward = "residual.backward";
inline constexpr const char* heads_forward = "residual.forward.heads";
inline constexpr const char* heads_backward = "residual.backward.heads";
inline constexpr const char* words = "residual.words";
inline constexpr const char* longest_path = "residual.longest_path";

/// A Bloom filter of the nodes reached in the residual graph.
using Signature = std::array<std::uint64_t, 4>;

/// Nearly all that a search reads about one node in one direction, in one cache line.
struct Head {
  static constexpr std::uint32_t none = 0xFFFF'FFFF;

  Signature signature;
  /// The neighbours closest in number to the node, closest first, padded with `none`. Any further
  /// neighbours are in the node's row.
  std::array<std::uint32_t, 8> nearest;
};

/// A node's relation to one chosen path of the graph. Neither number decreases along an edge.
struct PathPlaces {
  std::uint32_t unreached;  ///< The length of the prefix of the path that the node does not reach.
  std::uint32_t reaching;   ///< The length of the prefix of the path that reaches the node.
};

static_assert(sizeof(Head) == 64 && sizeof(PathPlaces) == 8);

}  // namespace reach::format::residual
