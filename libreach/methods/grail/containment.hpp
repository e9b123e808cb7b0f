#pragma once

#include <cstdint>

namespace reach::grail {

/// Whether each interval of `outer` contains the matching interval of `inner`. If not, the
/// component of `outer` does not reach the component of `inner`.
inline bool contains(const std::uint32_t* outer, const std::uint32_t* inner, std::size_t words) {
  // A word that is greater in `inner` borrows from the high 32 bits, so the loop needs no branch.
  std::uint64_t borrows = 0;
  for (std::size_t i = 0; i < words; ++i) borrows |= std::uint64_t{outer[i]} - inner[i];
  return borrows >> 32U == 0;
}

}  // namespace reach::grail
