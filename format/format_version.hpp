#pragma once

#include <cstdint>

namespace reach::format {

/// The version that this release writes. It can read every earlier version too.
inline constexpr std::uint32_t version = 2;

}  // namespace reach::format
