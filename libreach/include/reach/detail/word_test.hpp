// Not part of the API. The first test of a query is defined here so that it is inlined into the
// caller's loop: the fewer instructions wait for a cache miss, the more misses overlap.
#pragma once

#include <cstdint>

namespace reach::detail {

/// Compares the words of two vertices. A word packs unsigned fields, none of which increases along
/// an edge, so one subtraction compares them all.
struct WordTest {
  /// Nonzero if a field of `from` is less than the same field of `to`, which rules out a path. Such
  /// a field borrows from the bit above it.
  [[nodiscard]] constexpr std::uint64_t refutes(std::uint64_t from, std::uint64_t to) const {
    return ((from - to) ^ from ^ to) & field_ends;
  }

  /// Nonzero if `from` reaches a landmark that reaches `to`.
  [[nodiscard]] constexpr std::uint64_t joins(std::uint64_t from, std::uint64_t to) const {
    return from & ~(to >> shift) & proving_from;
  }

  /// For words that are not refuted: nonzero if a landmark or exact bounds prove a path.
  [[nodiscard]] constexpr std::uint64_t proves(std::uint64_t from, std::uint64_t to) const {
    return joins(from, to) | (to & proving_to);
  }

  std::uint64_t field_ends = 0;
  /// A mask of the forward landmark bits, plus the top bit if that bit marks exact forward bounds.
  std::uint64_t proving_from = 0;
  /// The top bit if that bit marks exact backward bounds, and otherwise 0.
  std::uint64_t proving_to = 0;
  /// The distance from the backward landmark bits down to the forward ones. It is at least 1, so
  /// that `joins` never masks out the top bit of `from`.
  unsigned shift = 1;
};

/// The first word of each vertex. A method without words has a `count` of 0.
struct FirstWords {
  const std::uint64_t* words = nullptr;
  std::uint32_t count = 0;
  WordTest test;
};

}  // namespace reach::detail
