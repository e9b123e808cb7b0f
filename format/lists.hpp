// Ascending lists of 32-bit numbers, packed so that each list can be read on its own. graph.md
// specifies them.
#pragma once

#include <cstdint>

#include "format/bits.hpp"

namespace reach::format {

/// Packed lists take two sections, named by appending these suffixes to the lists' name.
inline constexpr const char* list_blocks = ".blocks";
inline constexpr const char* list_bits = ".bits";

/// Sixty-four consecutive lists. A list's *head* is its first number, and its *tail* is the rest.
/// From `start`, the bit string holds each head minus `least_head`, then the bounds of the tails,
/// then the tails.
struct ListBlock {
  static constexpr std::uint32_t lists = 64;

  std::uint64_t with_head;  ///< A bit for each list.
  std::uint64_t with_tail;
  std::uint64_t start;
  std::uint32_t least_head;
  std::uint8_t heads;  ///< The number of bits set in `with_head`.
  std::uint8_t tails;
  std::uint8_t head_width;
  std::uint8_t bound_width;

  [[nodiscard]] constexpr std::uint64_t head_at(std::uint64_t rank) const {
    return start + rank * head_width;
  }
  [[nodiscard]] constexpr std::uint64_t bound_at(std::uint64_t rank) const {
    return head_at(heads) + rank * bound_width;
  }
  /// Where the tails start; the bounds are offsets from here. There are `tails + 1` bounds.
  [[nodiscard]] constexpr std::uint64_t tails_at() const { return bound_at(tails + 1U); }
};

static_assert(sizeof(ListBlock) == 32);

/// A tail is the width of its gaps minus one, in this many bits, and then each gap minus one.
inline constexpr unsigned gap_width_bits = 5;

constexpr std::uint64_t blocks_for_lists(std::uint64_t lists) {
  return (lists + ListBlock::lists - 1) / ListBlock::lists;
}

}  // namespace reach::format
