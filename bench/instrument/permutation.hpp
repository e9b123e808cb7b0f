#pragma once

#include <bit>
#include <cstdint>

#include "base/random.hpp"

namespace reach::bench {

/// Shuffles the numbers below `size` without a table. Odd multiples and shifted xors are bijections
/// below the next power of two. A result that is too large is permuted again (cycle walking).
class Permutation {
 public:
  Permutation(std::uint64_t size, std::uint64_t seed)
      : size_(size),
        mask_(std::bit_ceil(size) - 1),
        shift_(static_cast<unsigned>(std::popcount(mask_)) / 2 + 1),
        key_(scramble(seed)) {}

  std::uint64_t operator()(std::uint64_t x) const {
    do {
      for (unsigned round = 0; round < 3; ++round) {
        x = ((x + (key_ >> (16 * round))) * 0x9E37'79B9'7F4A'7C15) & mask_;
        x ^= x >> shift_;
      }
    } while (x >= size_);
    return x;
  }

 private:
  std::uint64_t size_;
  std::uint64_t mask_;
  unsigned shift_;
  std::uint64_t key_;
};

}  // namespace reach::bench
