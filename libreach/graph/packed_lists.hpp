#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/ids.hpp"
#include "format/lists.hpp"
#include "store/index_file.hpp"

namespace reach {

/// Ascending lists in a mapped file. The reading half of `pack_lists`.
///
/// Finding a list of one number reads its block and one word, and a longer list two more words.
/// Even from a damaged file, a list is strictly ascending and below the bound.
class PackedLists {
 public:
  /// A list, found but not decoded.
  struct List {
    std::uint64_t size = 0;
    std::uint64_t head = 0;
    std::uint64_t gaps_at = 0;
    unsigned gap_width = 0;
  };

  /// The sections must have capacity for at least `least` lists.
  PackedLists(IndexFile& file, std::string_view name, std::uint64_t least);

  /// The count of lists, rounded up to whole blocks. The extra lists are empty.
  [[nodiscard]] std::uint64_t capacity() const { return blocks_.size() * Block::lists; }

  [[nodiscard]] std::uint64_t bytes() const { return blocks_.size_bytes() + bits_ / 8; }

  /// An upper bound on the total length of lists that do not overlap.
  [[nodiscard]] std::uint64_t most_numbers() const { return capacity() + bits_; }

  /// `index` must be below `capacity()`. Throws unless the head is below `bound`.
  [[nodiscard, gnu::always_inline]] List find(std::uint32_t index, std::uint64_t bound) const {
    const Block& block = blocks_[index / Block::lists];
    const std::uint64_t own = std::uint64_t{1} << index % Block::lists;
    if ((block.with_head & own) == 0) return {};
    const std::uint64_t head_at = block.head_at(count_bits(block.with_head & (own - 1)));
    const std::uint64_t head = block.least_head + number(head_at, block.head_width);
    if (head >= bound) [[unlikely]] {
      out_of_bounds();
    }
    if ((block.with_tail & own) == 0) return {1, head};

    const std::uint64_t bound_at = block.bound_at(count_bits(block.with_tail & (own - 1)));
    const std::uint64_t first = block.tails_at() + number(bound_at, block.bound_width);
    const std::uint64_t last =
        block.tails_at() + number(bound_at + block.bound_width, block.bound_width);
    const std::uint64_t gap_width = number(first, format::gap_width_bits) + 1;
    const std::uint64_t gaps_at = first + format::gap_width_bits;
    const std::uint64_t size = 1 + (last - gaps_at) / gap_width;
    if (gaps_at > last || last > bits_ || size > bound) [[unlikely]] {
      out_of_bounds();
    }
    return {size, head, gaps_at, static_cast<unsigned>(gap_width)};
  }

  /// Decodes the list that `find` gives into `buffer`, from `first` on. The buffer grows if needed.
  [[gnu::always_inline]] std::span<const Vertex> read(std::uint32_t index, std::uint64_t bound,
                                                      std::vector<Vertex>& buffer,
                                                      std::size_t first = 0) const {
    const List list = find(index, bound);
    if (buffer.size() < first + list.size) [[unlikely]] {
      buffer.resize(std::max(first + list.size, 2 * buffer.size()));
    }
    Vertex* out = buffer.data() + first;
    for_each(list, bound, [&out](std::uint64_t number) { *out++ = static_cast<Vertex>(number); });
    return {buffer.data() + first, list.size};
  }

  /// Calls `visit` with each number, and afterwards throws if they were not all below `bound`.
  template <class Visit>
  void for_each(const List& list, std::uint64_t bound, const Visit& visit) const {
    if (list.size == 0) return;
    const std::uint64_t* const words = words_;
    const std::uint64_t mask = format::low_bits(list.gap_width);
    std::uint64_t number = list.head;
    visit(number);
    for (std::uint64_t i = 1, at = list.gaps_at; i < list.size; ++i, at += list.gap_width) {
      number += (format::bits_at(words, at) & mask) + 1;
      visit(number);
    }
    if (number >= bound) [[unlikely]] {
      out_of_bounds();
    }
  }

  /// A list is up to three cache misses away. These prefetch for one each, in this order.
  void prefetch_block(std::uint32_t index) const {
    __builtin_prefetch(&blocks_[index / Block::lists]);
  }
  void prefetch_bits(std::uint32_t index) const;
  void prefetch_tail(std::uint32_t index) const;

  /// Throws unless the blocks are contiguous and use every bit, and all lists from `count` on are
  /// empty.
  void check(std::uint64_t count) const;

 private:
  using Block = format::ListBlock;

  static std::uint64_t count_bits(std::uint64_t bits) {
    return static_cast<unsigned>(std::popcount(bits));
  }

  [[nodiscard]] std::uint64_t number(std::uint64_t at, unsigned width) const {
    if (at > bits_ || width > format::max_bit_width) [[unlikely]] {
      out_of_bounds();
    }
    return format::bits_at(words_, at) & format::low_bits(width);
  }

  void prefetch_at(std::uint64_t bit) const {
    __builtin_prefetch(reinterpret_cast<const std::byte*>(words_) + std::min(bit, bits_) / 8);
  }

  [[noreturn, gnu::cold]] void out_of_bounds() const;

  const IndexFile& file_;
  std::string name_;
  std::span<const Block> blocks_;
  const std::uint64_t* words_;
  std::uint64_t bits_;  ///< The number of bits before the spare word.
};

inline void PackedLists::prefetch_bits(std::uint32_t index) const {
  const Block& block = blocks_[index / Block::lists];
  const std::uint64_t before = (std::uint64_t{1} << index % Block::lists) - 1;
  prefetch_at(block.head_at(count_bits(block.with_head & before)));
  prefetch_at(block.bound_at(count_bits(block.with_tail & before)));
}

inline void PackedLists::prefetch_tail(std::uint32_t index) const {
  const Block& block = blocks_[index / Block::lists];
  const std::uint64_t before = (std::uint64_t{1} << index % Block::lists) - 1;
  const std::uint64_t bound_at = block.bound_at(count_bits(block.with_tail & before));
  const std::uint64_t first = block.tails_at() + number(bound_at, block.bound_width);
  prefetch_at(first);
  prefetch_at(first + 192);  // A short tail may cross into the next cache line.
}

}  // namespace reach
