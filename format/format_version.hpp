#pragma once

#include <cstdint>

namespace reach::format {

/// The version that is written. Every earlier one is read.
inline constexpr std::uint32_t version = 2;

}  // namespace reach::format
