// The sections that the methods other than `hybrid` share. methods.md has the prose.
#pragma once

#include <algorithm>
#include <cstdint>

namespace reach::format::common {

/// For each vertex, its component.
inline constexpr const char* components = "slots.components";
/// For each slot, as many 32-bit words as the method says.
inline constexpr const char* records = "slots.records";
/// Rows, one for each slot.
inline constexpr const char* successors = "slots.successors";
inline constexpr const char* predecessors = "slots.predecessors";
inline constexpr const char* intervals = "slots.intervals";

/// The positions from one end to the other. An exact interval holds only positions that are
/// reached. An approximate one holds others too, so at least two, and has its ends swapped.
struct Interval {
  std::uint32_t first;
  std::uint32_t last;

  static constexpr Interval approximate(std::uint32_t low, std::uint32_t high) {
    return {high, low};
  }

  [[nodiscard]] constexpr bool exact() const { return first <= last; }
  [[nodiscard]] constexpr std::uint32_t low() const { return std::min(first, last); }
  [[nodiscard]] constexpr std::uint32_t high() const { return std::max(first, last); }
  [[nodiscard]] constexpr std::uint32_t size() const { return high() - low() + 1; }
  [[nodiscard]] constexpr bool holds(std::uint32_t position) const {
    return position - low() <= high() - low();
  }

  friend constexpr bool operator==(const Interval&, const Interval&) = default;
};

/// A word of landmark bits has in its low half those that the component reaches, and in its high
/// half those that reach it.
inline constexpr std::uint32_t landmarks_per_word = 16;
inline constexpr std::uint32_t low_half = 0xFFFF;
inline constexpr std::uint32_t max_landmarks = 1024;

constexpr std::uint32_t landmark_words(std::uint32_t landmarks) {
  return (landmarks + landmarks_per_word - 1) / landmarks_per_word;
}

}  // namespace reach::format::common
