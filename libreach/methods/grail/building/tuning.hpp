// The defaults and constants of `grail`. No answer depends on them.
#pragma once

#include <string_view>

namespace reach::grail::tuning {

/// Each traversal takes 8 bytes a vertex and rules out more pairs. Five still fit in a cache line.
inline constexpr std::string_view d = "5";

/// What the paper counts its exceptions for.
inline constexpr std::string_view traversal = "random";

/// Listing them can take quadratic time and space.
inline constexpr std::string_view exceptions = "no";

}  // namespace reach::grail::tuning
