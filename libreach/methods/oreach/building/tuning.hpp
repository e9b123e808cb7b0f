// The defaults and constants of `oreach`. No answer depends on them.
#pragma once

#include <cstdint>
#include <string_view>

namespace reach::oreach::tuning {

/// Four orders and 16 supportive vertices make a record one cache line, and the answerer has an
/// unrolled path for just that shape.
inline constexpr std::string_view d = "4";
inline constexpr std::string_view k = "16";

/// Candidates for each supportive vertex. Every 64 of them cost two sweeps of the graph.
inline constexpr std::string_view p = "75";

/// A level of at most so many components is slim: many paths have to pass through each of them.
inline constexpr std::string_view h = "8";

/// Hub labels can grow quadratically.
inline constexpr std::string_view fallback = "search";

/// The other candidates come from the levels between these fifths of the depth, where a component
/// can have both many ancestors and many descendants.
inline constexpr std::uint64_t first_central_fifth = 1;
inline constexpr std::uint64_t last_central_fifth = 4;

}  // namespace reach::oreach::tuning
