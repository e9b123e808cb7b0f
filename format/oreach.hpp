// The record and the sections of `oreach`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "format/common.hpp"

namespace reach::format::oreach {

/// Places in `Header::parameters`.
enum Parameter : std::size_t { orders, supportive };

inline constexpr std::uint32_t max_orders = 64;

/// Places in a record. Words of landmark bits follow these, and then the orders.
enum Word : std::uint32_t {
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

/// A byte for each four slots, with two bits for each. They repeat what the levels say, in so
/// little room that they stay in the cache. Optional.
inline constexpr const char* dead_ends = "oreach.dead_ends";
inline constexpr std::uint32_t slots_per_byte = 4;

enum class DeadEnd : std::uint32_t { sink = 1, source = 2 };

constexpr std::uint32_t dead_end_bit(std::uint32_t slot, DeadEnd kind) {
  return static_cast<std::uint32_t>(kind) << (slot % slots_per_byte * 2);
}

constexpr std::uint64_t dead_end_bytes(std::uint64_t slots) {
  return (slots + slots_per_byte - 1) / slots_per_byte;
}

/// Rows of hubs, one for each component. A file has both of them, or else the edges both ways.
inline constexpr const char* hubs_forward = "oreach.hubs.forward";
inline constexpr const char* hubs_backward = "oreach.hubs.backward";

}  // namespace reach::format::oreach
