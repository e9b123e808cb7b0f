// The record of `ferrari-l` and `ferrari-g`. That of `intervals` is its first word.
#pragma once

#include <cstddef>
#include <cstdint>

#include "format/common.hpp"

namespace reach::format::ferrari {

/// Places in `Header::parameters`.
enum FerrariParameter : std::size_t { seeds };

/// Places in a record.
enum FerrariWord : std::uint32_t {
  position,    ///< In the post-order of the tree cover.
  order,       ///< In a topological order.
  level,       ///< The edges on the longest path that starts here.
  first_seeds  ///< Words of landmark bits fill the rest.
};

constexpr std::uint32_t record_words(std::uint32_t seed_count) {
  return first_seeds + common::landmark_words(seed_count);
}

}  // namespace reach::format::ferrari
