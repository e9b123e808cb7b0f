// The residual graph of the default method. Format 1 has the same, but for the words. hybrid.md
// says what it means.
#pragma once

#include <array>
#include <cstdint>

namespace reach::format::residual {

inline constexpr const char* rows_forward = "residual.forward";
inline constexpr const char* rows_backward = "residual.backward";
inline constexpr const char* heads_forward = "residual.forward.heads";
inline constexpr const char* heads_backward = "residual.backward.heads";
inline constexpr const char* words = "residual.words";

/// A Bloom filter of the nodes reached in the residual graph.
using Signature = std::array<std::uint64_t, 4>;

/// For each node and direction, nearly all that a search needs of it, in one cache line.
struct alignas(64) Head {
  static constexpr std::uint32_t none = 0xFFFF'FFFF;

  Signature signature;
  /// Its first neighbours, the nearest in number first, and then `none`. Its row has the others.
  std::array<std::uint32_t, 8> nearest;
};

static_assert(sizeof(Head) == 64);

}  // namespace reach::format::residual
