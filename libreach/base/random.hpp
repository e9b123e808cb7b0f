// Seeded random numbers that are the same with every compiler and standard library, so that index
// files are reproducible.
#pragma once

#include <cstdint>

namespace reach {

/// The finalizer of SplitMix64 (Steele, Lea and Flood): a bijection that looks random.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x += 0x9E37'79B9'7F4A'7C15;
  x = (x ^ (x >> 30U)) * 0xBF58'476D'1CE4'E5B9;
  x = (x ^ (x >> 27U)) * 0x94D0'49BB'1331'11EB;
  return x ^ (x >> 31U);
}

class Random {
 public:
  explicit constexpr Random(std::uint64_t seed) : state_(scramble(seed)) {}

  constexpr std::uint64_t next() { return scramble(state_++); }

  /// Nearly uniform below `bound`, which must be positive.
  constexpr std::uint64_t below(std::uint64_t bound) { return next() % bound; }

  /// Uniform in [0, 1).
  constexpr double fraction() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

 private:
  std::uint64_t state_;
};

}  // namespace reach
