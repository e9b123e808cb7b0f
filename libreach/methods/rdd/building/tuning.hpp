// The defaults and constants of `rdd`. No answer depends on them.
#pragma once

#include <string_view>

namespace reach::rdd::tuning {

/// Forests. Each adds two cache misses to a query that gets so far, and most of the shrinking is
/// done by the first few.
inline constexpr std::string_view depth = "5";

}  // namespace reach::rdd::tuning
