#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "external/buffer.hpp"
#include "external/workspace.hpp"

namespace reach::hybrid {

/// Many short lists that only grow, each contiguous, in one arena. A list that is full moves to a
/// block of twice the size, and leaves its old one to the next list that needs one such.
class LabelStore {
 public:
  struct List {
    std::uint32_t block = 0;  ///< In units. No list is at 0.
    std::uint32_t size = 0;
  };

  explicit LabelStore(Workspace& workspace) : workspace_(workspace), arena_(workspace.budget, 0) {}

  std::span<const std::uint32_t> operator[](List list) const {
    return {arena_.data() + std::size_t{list.block} * unit, list.size};
  }

  /// The most entries of room that appending to `list` can take.
  static std::size_t growth(List list) {
    if (list.size == 0) return unit;
    return list.size >= unit && std::has_single_bit(list.size) ? 2 * std::size_t{list.size} : 0;
  }

  /// Makes that much room, if there is memory for it.
  [[nodiscard]] bool reserve(std::size_t entries) {
    const std::size_t needed = used_ + entries;
    if (needed <= arena_.size()) return true;
    const std::size_t most =
        std::min(arena_.size() + workspace_.spare() / sizeof(std::uint32_t), unit << 32U);
    if (needed > most) return false;
    arena_.grow(std::min(most, needed + needed / 2));
    return true;
  }

  /// After `reserve`.
  void append(List& list, std::uint32_t entry) {
    if (const std::size_t capacity = growth(list); capacity > 0) {
      const std::uint32_t block = allocate(capacity);
      std::copy_n(at(list.block), list.size, at(block));
      if (list.size > 0) *at(list.block) = std::exchange(free_list(list.size), list.block);
      list.block = block;
    }
    at(list.block)[list.size++] = entry;
  }

 private:
  static constexpr std::size_t unit = 4;

  std::uint32_t* at(std::uint32_t block) { return arena_.data() + std::size_t{block} * unit; }
  std::uint32_t& free_list(std::size_t capacity) {
    return free_[static_cast<std::size_t>(std::countr_zero(capacity))];
  }

  std::uint32_t allocate(std::size_t capacity) {
    std::uint32_t& first = free_list(capacity);
    if (first != 0) return std::exchange(first, *at(first));
    return static_cast<std::uint32_t>(std::exchange(used_, used_ + capacity) / unit);
  }

  Workspace& workspace_;
  Buffer<std::uint32_t> arena_;
  std::size_t used_ = unit;
  std::array<std::uint32_t, 34> free_{};
};

}  // namespace reach::hybrid
