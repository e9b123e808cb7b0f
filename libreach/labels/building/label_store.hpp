#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "external/buffer.hpp"
#include "external/workspace.hpp"
#include "labels/intersect.hpp"

namespace reach::labels {

/// Many short lists that only grow, each contiguous, in one arena. A full list moves to a block of
/// twice the size, and its old block goes on a free list.
class LabelStore {
 public:
  struct List {
    std::uint32_t block = 0;  ///< The offset in multiples of `unit`. An empty list has block 0.
    std::uint32_t size = 0;
  };

  explicit LabelStore(Workspace& workspace) : workspace_(workspace), arena_(workspace.budget, 0) {}

  std::span<const std::uint32_t> operator[](List list) const {
    return {arena_.data() + std::size_t{list.block} * unit, list.size};
  }

  void prefetch(List list) const {
    const auto entries = (*this)[list];
    for (std::size_t i = 0; i <= std::min<std::size_t>(entries.size(), 64); i += 16) {
      __builtin_prefetch(entries.data() + i);
    }
  }

  /// An upper bound on the arena entries that are allocated when `list` gains `count` entries.
  static std::size_t growth(List list, std::size_t count) {
    return 2 * (capacity(list.size + count) - capacity(list.size));
  }

  /// Reserves space for `entries` more entries. Returns false if the budget is too small.
  [[nodiscard]] bool reserve(std::size_t entries) {
    const std::size_t needed = used_ + entries;
    if (needed <= arena_.size()) return true;
    const std::size_t most =
        std::min(arena_.size() + workspace_.spare() / sizeof(std::uint32_t), unit << 32U);
    if (needed > most) return false;
    // Leave memory for the store of the other direction.
    arena_.grow(needed + std::min(needed, most - needed) / 2);
    return true;
  }

  /// Call `reserve` first. Keeps the list ascending, which is quick if `entry` goes near the end.
  void insert(List& list, std::uint32_t entry) {
    if (list.size == capacity(list.size)) {
      const std::uint32_t block = allocate(capacity(std::size_t{list.size} + 1));
      std::copy_n(at(list.block), list.size, at(block));
      if (list.size > 0) *at(list.block) = std::exchange(free_list(list.size), list.block);
      list.block = block;
    }
    std::uint32_t* const entries = at(list.block);
    std::size_t place = list.size++;
    for (; place > 0 && entries[place - 1] > entry; --place) entries[place] = entries[place - 1];
    entries[place] = entry;
  }

 private:
  static constexpr std::size_t unit = 4;

  static std::size_t capacity(std::size_t size) {
    return size == 0 ? 0 : std::bit_ceil(std::max(size, unit));
  }

  std::uint32_t* at(std::uint32_t block) { return arena_.data() + std::size_t{block} * unit; }
  std::uint32_t& free_list(std::size_t entries) {
    return free_[static_cast<std::size_t>(std::countr_zero(entries))];
  }

  std::uint32_t allocate(std::size_t entries) {
    std::uint32_t& first = free_list(entries);
    if (first != 0) {
      const std::uint32_t block = std::exchange(first, *at(first));
      __builtin_prefetch(at(first));
      return block;
    }
    return static_cast<std::uint32_t>(std::exchange(used_, used_ + entries) / unit);
  }

  Workspace& workspace_;
  Buffer<std::uint32_t> arena_;
  /// No list starts in the first bytes, since `intersect` may load bytes before a list.
  std::size_t used_ = intersect_slack / sizeof(std::uint32_t);
  std::array<std::uint32_t, 34> free_{};
};

}  // namespace reach::labels
