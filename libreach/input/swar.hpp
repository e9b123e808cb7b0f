// Eight bytes of text at a time, in one integer. The first byte is the lowest.
#pragma once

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

/// The high bit of each byte below `limit`, which is at most 128. Only the first mark is sure.
constexpr std::uint64_t bytes_below(std::uint64_t word, unsigned limit) {
  return (word - each_byte(limit)) & ~word & each_byte(0x80);
}

constexpr std::uint64_t bytes_equal(std::uint64_t word, char c) {
  return bytes_below(word ^ each_byte(static_cast<unsigned char>(c)), 1);
}

/// The place of the first mark, or 8.
constexpr unsigned bytes_before(std::uint64_t marks) {
  return static_cast<unsigned>(std::countr_zero(marks)) / 8;
}

}  // namespace reach::input
