// Not part of the API. The first test of a query stands here so that it is inlined into the
// caller's loop: the fewer instructions wait for a cache miss, the more misses overlap.
#pragma once

#include <cstdint>

namespace reach::detail {

/// Compares the words of two vertices. A word is a row of unsigned fields, none of which grows
/// along an edge, so one subtraction compares them all.
struct WordTest {
  /// Not zero if a field of `from` is less than that of `to`, and so borrows from the bit above it.
  [[nodiscard]] constexpr std::uint64_t refutes(std::uint64_t from, std::uint64_t to) const {
    return ((from - to) ^ from ^ to) & field_ends;
  }

  /// Not zero if a landmark lies between the two vertices.
  [[nodiscard]] constexpr std::uint64_t joins(std::uint64_t from, std::uint64_t to) const {
    return from & ~(to >> shift) & proving_from;
  }

  /// For words that are not refuted: not zero if a landmark joins them, or one has exact bounds.
  [[nodiscard]] constexpr std::uint64_t proves(std::uint64_t from, std::uint64_t to) const {
    return joins(from, to) | (to & proving_to);
  }

  std::uint64_t field_ends = 0;
  /// The forward landmarks, and the top bit if that says that forward bounds are exact.
  std::uint64_t proving_from = 0;
  std::uint64_t proving_to = 0;  ///< The top bit, if that says so of backward bounds.
  /// From the backward landmarks to the forward ones. Never 0, so the top bit always counts.
  unsigned shift = 1;
};

/// The first word of each vertex. A method without words has a `count` of 0.
struct FirstWords {
  const std::uint64_t* words = nullptr;
  std::uint32_t count = 0;
  WordTest test;
};

}  // namespace reach::detail
