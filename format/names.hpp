// The sections that turn a name into a vertex and back.
#pragma once

#include <bit>
#include <cstdint>

namespace reach::format {

inline constexpr std::uint64_t max_name_bytes = std::uint64_t{64} << 10U;

inline constexpr const char* name_bitmap = "names.bitmap";
inline constexpr const char* name_directory = "names.directory";
inline constexpr const char* name_ids = "names.ids";
inline constexpr const char* name_entries = "names.entries";
inline constexpr const char* name_text = "names.text";

/// Thirty-two consecutive ids: which of them are vertices, and how many vertices come earlier.
struct IdBlock {
  static constexpr std::uint32_t ids = 32;

  std::uint32_t present;
  std::uint32_t before;

  [[nodiscard]] constexpr bool has(std::uint64_t slot) const {
    return ((present >> slot) & 1U) != 0;
  }
  [[nodiscard]] constexpr std::uint32_t rank(std::uint64_t slot) const {
    return before + static_cast<std::uint32_t>(std::popcount(present & ((1U << slot) - 1)));
  }
};

/// Where a text name starts, and the low 16 bits of its hash, which spare most comparisons.
struct NameEntry {
  std::uint64_t bits;

  static constexpr NameEntry of(std::uint64_t start, std::uint64_t hash) {
    return {start << 16U | (hash & 0xFFFFU)};
  }
  [[nodiscard]] constexpr std::uint64_t start() const { return bits >> 16U; }
  [[nodiscard]] constexpr bool may_be(std::uint64_t hash) const {
    return ((bits ^ hash) & 0xFFFFU) == 0;
  }
};

}  // namespace reach::format
