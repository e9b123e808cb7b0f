// The record and the sections of `oreach`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "format/common.hpp"

namespace reach::format::oreach {

/// Indexes into `Header::parameters`.
enum OReachParameter : std::size_t { orders, supportive };

inline constexpr std::uint32_t max_orders = 64;

/// Indexes of the words in a record. The words of landmark bits come next, and then the orders.
enum OReachWord : std::uint32_t {
  weak_component,
  forward_level,   ///< The number of edges on the longest path that ends here.
  backward_level,  ///< The number of edges on the longest path that starts here.
  first_supportive
};

/// The words of one extended topological order. Every second order is of the reversed graph.
enum OrderWord : std::uint32_t {
  index,
  high_index,  ///< The component reaches every index from its own up to this index.
  max_index,   ///< The highest index that the component reaches.
  order_words
};

constexpr std::uint32_t first_order(std::uint32_t supportive_count) {
  return first_supportive + common::landmark_words(supportive_count);
}

constexpr std::uint32_t record_words(std::uint32_t order_count, std::uint32_t supportive_count) {
  return first_order(supportive_count) + order_count * order_words;
}

static_assert(record_words(4, 16) * sizeof(std::uint32_t) == 64, "the default is a cache line");

/// Optional: a byte for each slot. The byte repeats the parts of the record that decide most pairs
/// of a sparse graph, and the section is small enough to stay in the cache.
inline constexpr const char* sketches = "oreach.sketches";

/// The low half of a sketch is for the forward direction, and the high half for the backward. Each
/// half has the bits of the first three supportive vertices, and above them a bit that is set if
/// the slot has a neighbour in that direction.
inline constexpr std::uint32_t sketch_half = 4;
inline constexpr std::uint32_t has_neighbour = 1U << (sketch_half - 1);

constexpr std::uint8_t sketch(const std::uint32_t* record, std::uint32_t supportive_count) {
  const auto half = [](std::uint32_t bits, std::uint32_t level) {
    return bits % has_neighbour | (level > 0 ? has_neighbour : 0);
  };
  const std::uint32_t bits = supportive_count > 0 ? record[first_supportive] : 0;
  return static_cast<std::uint8_t>(half(bits, record[backward_level]) |
                                   half(bits >> common::landmarks_per_word, record[forward_level])
                                       << sketch_half);
}

/// Rows of hubs, one row for each component. A file has either both of these, or the successors and
/// the predecessors.
inline constexpr const char* hubs_forward = "oreach.hubs.forward";
inline constexpr const char* hubs_backward = "oreach.hubs.backward";

}  // namespace reach::format::oreach
