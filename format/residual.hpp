// The residual graph of the default method. Format 1 has the same, but for the words and the
// longest path. hybrid.md says what it means.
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

/// For each node and direction, nearly all that a search needs of it, in one cache line.
struct alignas(64) Head {
  static constexpr std::uint32_t none = 0xFFFF'FFFF;

  Signature signature;
  /// Its first neighbours, the nearest in number first, and then `none`. Its row has the others.
  std::array<std::uint32_t, 8> nearest;
};

/// How a node lies to one path of the graph. Neither number falls along an edge.
struct PathPlaces {
  std::uint32_t unreached;  ///< How many nodes of the path it does not reach: the first ones.
  std::uint32_t reaching;   ///< How many reach it: the first ones too.
};

static_assert(sizeof(Head) == 64 && sizeof(PathPlaces) == 8);

}  // namespace reach::format::residual
