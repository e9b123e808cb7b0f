// The sections of text names in format 1. README.md specifies them.
#pragma once

#include <cstdint>

namespace reach::format::v1 {

inline constexpr const char* name_entries = "names.entries";
inline constexpr const char* name_text = "names.text";

/// The offset of a text name, and the low 16 bits of its hash, which avoid most string comparisons.
struct NameEntry {
  std::uint64_t bits;

  [[nodiscard]] constexpr std::uint64_t start() const { return bits >> 16U; }
  [[nodiscard]] constexpr bool may_be(std::uint64_t hash) const {
    return ((bits ^ hash) & 0xFFFFU) == 0;
  }
};

}  // namespace reach::format::v1
