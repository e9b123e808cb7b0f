#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "store/pages.hpp"

namespace reach::hybrid {

/// A set of numbers that gives up its least one first: a bitmap, under two more that say which of
/// the words below are not zero. Only the pages that it touches become resident.
class MinSet {
 public:
  MinSet() = default;
  explicit MinSet(std::uint64_t bound)
      : pages_((words(bound, 0) + words(bound, 1) + words(bound, 2)) * sizeof(std::uint64_t),
               Pages::Size::small) {
    levels_[0] = reinterpret_cast<std::uint64_t*>(pages_.data());
    levels_[1] = levels_[0] + words(bound, 0);
    levels_[2] = levels_[1] + words(bound, 1);
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// `number` must not be in the set.
  void insert(std::uint32_t number) {
    levels_[0][number >> 6U] |= bit(number);
    levels_[1][number >> 12U] |= bit(number >> 6U);
    levels_[2][number >> 18U] |= bit(number >> 12U);
    top_ = std::min(top_, number >> 18U);
    ++size_;
  }

  /// The set must not be empty.
  std::uint32_t least() {
    while (levels_[2][top_] == 0) ++top_;
    std::uint32_t number = top_;
    for (std::size_t level = 3; level-- > 0;) {
      number = number << 6U | static_cast<std::uint32_t>(std::countr_zero(levels_[level][number]));
    }
    return number;
  }

  std::uint32_t take_least() {
    const std::uint32_t number = least();
    std::uint64_t emptied = 1;
    for (std::size_t level = 0; level < 3; ++level) {
      std::uint64_t& word = levels_[level][number >> (6 * level + 6)];
      word &= word - emptied;
      emptied = word == 0 ? 1 : 0;
    }
    --size_;
    return number;
  }

  /// Empties the set, if called for every number in it.
  void wipe_around(std::uint32_t number) {
    levels_[0][number >> 6U] = levels_[1][number >> 12U] = levels_[2][number >> 18U] = 0;
    size_ = 0;
    top_ = ~0U;
  }

 private:
  static std::size_t words(std::uint64_t bound, unsigned level) {
    return (bound >> (6 * level + 6)) + 1;
  }
  static std::uint64_t bit(std::uint32_t number) { return std::uint64_t{1} << (number & 63U); }

  Pages pages_;
  std::array<std::uint64_t*, 3> levels_{};
  std::size_t size_ = 0;
  std::uint32_t top_ = ~0U;  ///< No word of the top level before this one has a bit.
};

}  // namespace reach::hybrid
