#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace reach {

/// How many bytes before the start of a list `intersect` may load and ignore. Every section of an
/// index has at least this many bytes before it.
inline constexpr std::size_t intersect_slack = 64;

/// Whether two ascending lists share a number. Uses the processor's best vector instructions. The
/// scan starts at the lists' ends, so the numbers most likely to be shared should be the highest.
bool intersect(std::span<const std::uint16_t> a, std::span<const std::uint16_t> b);
bool intersect(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b);

}  // namespace reach
