// The record and the sections of `oreach`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "format/common.hpp"

namespace reach::format::oreach {

/// Places in `Header::parameters`.
enum OReachParameter : std::size_t { orders, supportive };

inline constexpr std::uint32_t max_orders = 64;

/// Places in a record. Words of landmark bits follow these, and then the orders.
enum OReachWord : std::uint32_t {
  weak_component,
  forward_level,   ///< The edges on the longest path that ends here.
  backward_level,  ///< And on the longest that starts here.
  first_supportive
};

/// Places in an extended topological order. Every second order is one of the reversed graph.
enum OrderWord : std::uint32_t {
  index,
  high_index,  ///< The component reaches every index from its own up to this one.
  max_index,   ///< It reaches this one, and none beyond.
  order_words
};

constexpr std::uint32_t first_order(std::uint32_t supportive_count) {
  return first_supportive + common::landmark_words(supportive_count);
}

constexpr std::uint32_t record_words(std::uint32_t order_count, std::uint32_t supportive_count) {
  return first_order(supportive_count) + order_count * order_words;
}

static_assert(record_words(4, 16) * sizeof(std::uint32_t) == 64, "the default is a cache line");

/// A byte for each slot. It repeats what decides most pairs of a sparse graph, in so little room
/// that it stays in the cache. Optional.
inline constexpr const char* sketches = "oreach.sketches";

/// A sketch's low half looks forward and its high half backward. Each has the bits of the first
/// supportive vertices, and above them whether there is any neighbour on that side.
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

/// Rows of hubs, one for each component. A file has both of them, or else the edges both ways.
inline constexpr const char* hubs_forward = "oreach.hubs.forward";
inline constexpr const char* hubs_backward = "oreach.hubs.backward";

}  // namespace reach::format::oreach
