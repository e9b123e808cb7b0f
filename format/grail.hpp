// The record and the sections of `grail`.
#pragma once

#include <cstddef>
#include <cstdint>

namespace reach::format::grail {

/// Indexes into `Header::parameters`.
enum GrailParameter : std::size_t { dimensions };

inline constexpr std::uint32_t max_dimensions = 64;

/// The two ends of one interval. Each end is encoded so that it never increases along an edge,
/// which lets one comparison serve every word of every traversal.
enum GrailWord : std::uint32_t { own_rank, lowest_rank, interval_words };

/// Rows of slots, one row for each slot. A file has either both of these, or the successors.
inline constexpr const char* direct_exceptions = "grail.direct";
inline constexpr const char* indirect_exceptions = "grail.indirect";

}  // namespace reach::format::grail
