// The integer types for vertices and components, and the two directions of an edge.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "reach/vertex.hpp"

namespace reach {

/// A strongly connected component. Components are numbered in a topological order.
enum class Component : std::uint32_t {};

constexpr std::uint32_t raw(Vertex vertex) { return static_cast<std::uint32_t>(vertex); }
constexpr std::uint32_t raw(Component component) { return static_cast<std::uint32_t>(component); }

/// Forward is along the edges, or in ascending order. Backward is against the edges, or in
/// descending order.
enum class Direction : std::uint8_t { forward, backward };

inline constexpr std::array<Direction, 2> directions{Direction::forward, Direction::backward};

constexpr Direction opposite(Direction direction) {
  return direction == Direction::forward ? Direction::backward : Direction::forward;
}

/// One value for each direction.
template <class T>
struct BothWays {
  T forward;
  T backward;

  T& operator[](Direction direction) {
    return direction == Direction::forward ? forward : backward;
  }
  const T& operator[](Direction direction) const {
    return direction == Direction::forward ? forward : backward;
  }
};

/// `{make(forward), make(backward)}`, in that order.
template <class Make>
auto both_ways(const Make& make) -> BothWays<decltype(make(Direction::forward))> {
  return {make(Direction::forward), make(Direction::backward)};
}

/// The integer whose decimal text is exactly `name`: no sign, no leading zero, no overflow.
constexpr std::optional<std::uint64_t> integer_id(std::string_view name) {
  constexpr std::string_view largest = "18446744073709551615";
  if (name.empty() || (name[0] == '0' && name.size() > 1)) return std::nullopt;
  if (name.size() > largest.size() || (name.size() == largest.size() && name > largest)) {
    return std::nullopt;
  }
  std::uint64_t id = 0;
  for (const char c : name) {
    const auto digit = static_cast<unsigned char>(c - '0');
    if (digit > 9) return std::nullopt;
    id = id * 10 + digit;
  }
  return id;
}

}  // namespace reach
