// The defaults and constants of `ferrari`. No answer depends on them.
#pragma once

#include <string_view>

namespace reach::ferrari::tuning {

/// Intervals a vertex. Each takes 8 bytes, and more of them leave fewer pairs to a search.
inline constexpr std::string_view k = "3";

/// Most vertices need fewer than k, and the global budget lets a few use what those leave. The
/// factor bounds the time to merge one label.
inline constexpr std::string_view c = "4";

/// With 32, a record is 20 bytes, of which the seeds' bits are 8.
inline constexpr std::string_view seeds = "32";

/// It needs no table of choices, which the optimal cover keeps for every gap.
inline constexpr std::string_view cover = "greedy";

}  // namespace reach::ferrari::tuning
