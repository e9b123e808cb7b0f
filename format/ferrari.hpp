// The record of `ferrari-l` and `ferrari-g`. The record of `intervals` is only the first word.
#pragma once

#include <cstddef>
#include <cstdint>

#include "format/common.hpp"

namespace reach::format::ferrari {

/// Indexes into `Header::parameters`.
enum FerrariParameter : std::size_t { seeds };

/// Indexes of the words in a record.
enum FerrariWord : std::uint32_t {
  position,    ///< The rank in the post-order of the spanning forest.
  order,       ///< The rank in a topological order.
  level,       ///< The number of edges on the longest path that starts here.
  first_seeds  ///< Words of landmark bits fill the rest of the record.
};

constexpr std::uint32_t record_words(std::uint32_t seed_count) {
  return first_seeds + common::landmark_words(seed_count);
}

}  // namespace reach::format::ferrari
