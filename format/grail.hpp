// The record and the sections of `grail`.
#pragma once

#include <cstddef>
#include <cstdint>

namespace reach::format::grail {

/// Places in `Header::parameters`.
enum GrailParameter : std::size_t { dimensions };

inline constexpr std::uint32_t max_dimensions = 64;

/// The ends of one interval. Each is counted from the side that makes it no greater in a component
/// than in those that reach it, so that one comparison serves all words and all traversals.
enum GrailWord : std::uint32_t { own_rank, lowest_rank, interval_words };

/// Rows of slots, one for each slot. A file has both of them, or else the successors.
inline constexpr const char* direct_exceptions = "grail.direct";
inline constexpr const char* indirect_exceptions = "grail.indirect";

}  // namespace reach::format::grail
