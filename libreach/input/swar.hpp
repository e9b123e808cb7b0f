// Scans text eight bytes at a time in a little-endian integer (SWAR), or sixteen in a vector.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace reach::input {

inline std::uint64_t load_word(const char* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

constexpr std::uint64_t each_byte(unsigned value) { return 0x0101'0101'0101'0101ULL * value; }

/// The high bit of each byte that is `c`. Only the lowest set bit is reliable.
constexpr std::uint64_t bytes_equal(std::uint64_t word, char c) {
  word ^= each_byte(static_cast<unsigned char>(c));
  return (word - each_byte(1)) & ~word & each_byte(0x80);
}

/// The index of the first byte that is not zero, or 8.
constexpr unsigned bytes_before(std::uint64_t marks) {
  return static_cast<unsigned>(std::countr_zero(marks)) / 8;
}

using ByteVector [[gnu::vector_size(16)]] = unsigned char;

inline ByteVector load_vector(const char* at) {
  ByteVector bytes;
  std::memcpy(&bytes, at, sizeof bytes);
  return bytes;
}

inline ByteVector each_lane(char c) { return ByteVector{} + static_cast<unsigned char>(c); }

/// The first lane in which a comparison of ByteVectors is true, or 16.
template <class Comparison>
unsigned first_true(Comparison marks) {
  const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(marks);
  return low != 0 ? bytes_before(low) : 8 + bytes_before(high);
}

}  // namespace reach::input
