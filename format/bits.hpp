// Numbers packed at bit granularity.
//
// A *bit string* is a section of u64 words. Its bit `i` is bit `i % 8` of byte `i / 8`, and a
// number in it starts with its lowest bit. The last word is zero padding, so that any number of up
// to 57 bits can be read with one load.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace reach::format {

inline constexpr unsigned max_bit_width = 57;

/// The number of words in a bit string of `bits` bits, with the padding word.
constexpr std::uint64_t words_for_bits(std::uint64_t bits) { return (bits + 63) / 64 + 1; }

/// The width in bits that holds every number below `bound`. It is 0 if `bound` is 0 or 1.
constexpr unsigned width_below(std::uint64_t bound) {
  return bound == 0 ? 0 : static_cast<unsigned>(std::bit_width(bound - 1));
}

/// A mask of the lowest `width` bits. `width` must be below 64.
constexpr std::uint64_t low_bits(unsigned width) { return (std::uint64_t{1} << width) - 1; }

/// Loads at least 57 bits, starting at `bit`, which must not be past the start of the padding word.
inline std::uint64_t bits_at(const std::uint64_t* words, std::uint64_t bit) {
  std::uint64_t word = 0;
  std::memcpy(&word, reinterpret_cast<const std::byte*>(words) + bit / 8, sizeof word);
  return word >> bit % 8;
}

}  // namespace reach::format
