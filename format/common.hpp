// The sections that all methods except `hybrid` share. methods.md specifies them.
#pragma once

#include <algorithm>
#include <cstdint>

namespace reach::format::common {

/// For each vertex, its component.
inline constexpr const char* components = "slots.components";
/// For each slot, a record of 32-bit words. The method defines how many.
inline constexpr const char* records = "slots.records";
/// Rows, one for each slot.
inline constexpr const char* successors = "slots.successors";
inline constexpr const char* predecessors = "slots.predecessors";
inline constexpr const char* intervals = "slots.intervals";

/// A closed interval of positions. An exact interval holds only positions that its owner reaches.
/// An approximate interval may hold others too. It has at least two positions, and is marked by
/// storing its ends swapped.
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

/// In a word of landmark bits, the low half has the landmarks that the component reaches, and the
/// high half has the landmarks that reach the component.
inline constexpr std::uint32_t landmarks_per_word = 16;
inline constexpr std::uint32_t low_half = 0xFFFF;
inline constexpr std::uint32_t max_landmarks = 1024;

constexpr std::uint32_t landmark_words(std::uint32_t landmarks) {
  return (landmarks + landmarks_per_word - 1) / landmarks_per_word;
}

}  // namespace reach::format::common
