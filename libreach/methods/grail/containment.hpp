#pragma once

#include <cstdint>

namespace reach::grail {

/// Whether each interval of one label contains that of another. If not, no path leads from the one
/// component to the other.
inline bool contains(const std::uint32_t* outer, const std::uint32_t* inner, std::size_t words) {
  // A word that is greater in `inner` borrows from the high half. No branch is taken on any.
  std::uint64_t borrows = 0;
  for (std::size_t i = 0; i < words; ++i) borrows |= std::uint64_t{outer[i]} - inner[i];
  return borrows >> 32U == 0;
}

}  // namespace reach::grail
