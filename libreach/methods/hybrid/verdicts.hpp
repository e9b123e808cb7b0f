#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "format/hybrid.hpp"

namespace reach::hybrid {

using format::hybrid::Cell;

/// Calls `visit(i)` for each of `count` verdicts that has the bit of `Cell::open`. Whatever their
/// pattern, about one branch in 64 verdicts is mispredicted. They must be padded with `no` to
/// a multiple of 64.
template <class Visit>
void for_each_open(const Cell* verdicts, std::size_t count, const Visit& visit) {
  for (std::size_t first = 0; first < count; first += 64) {
    std::uint64_t open = 0;
    for (std::size_t group = 0; group < 64; group += 8) {
      std::uint64_t eight = 0;
      std::memcpy(&eight, verdicts + first + group, sizeof eight);
      // The product gathers bit 1 of each byte in its top byte.
      open |= ((eight & 0x0202'0202'0202'0202U) * 0x0081'0204'0810'2040U >> 56U) << group;
    }
    for (; open != 0; open &= open - 1) {
      visit(first + static_cast<std::size_t>(std::countr_zero(open)));
    }
  }
}

}  // namespace reach::hybrid
