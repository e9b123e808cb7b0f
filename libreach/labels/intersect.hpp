#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace reach {

/// How many bytes before the start of a list `intersect` may load, and ignore. Every section of an
/// index has more before it.
inline constexpr std::size_t intersect_slack = 64;

/// Whether two ascending lists share a number, by the best vector instructions at hand. Starts from
/// their ends, so put there what they most likely share.
bool intersect(std::span<const std::uint16_t> a, std::span<const std::uint16_t> b);
bool intersect(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b);

}  // namespace reach
