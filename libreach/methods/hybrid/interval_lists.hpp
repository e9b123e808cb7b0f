#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "methods/hybrid/batch_kernel.hpp"
#include "methods/hybrid/word_filter.hpp"
#include "store/packed_array.hpp"

namespace reach::hybrid {

/// The set that each vertex reaches in one direction, as intervals of positions. The first word has
/// the lowest and the highest position, so a list stores only the gaps between the intervals, and a
/// vertex with one interval has no list. Used only for pairs that the first words leave open.
class IntervalLists {
 public:
  IntervalLists(IndexFile& file, const WordFilter& words);

  void prefetch(Pair /*pair*/) const {}
  [[nodiscard]] Explanation explain(Pair pair) const {
    return {search_.one(*this, pair), "interval list"};
  }
  void answer(const Batch& batch) const { search_.all(*this, batch); }

  [[nodiscard]] Direction direction() const {
    return owner_shift_ == 0 ? Direction::forward : Direction::backward;
  }

  /// Calls `visit` with each gap's first position, and then with the position after its last.
  template <class Visit>
  void for_each_boundary(Vertex vertex, const Visit& visit) const {
    const std::uint64_t start = starts_[raw(vertex)];
    const std::uint64_t first = boundaries_at(start);
    const std::uint64_t end = first + entry(start);
    if (end >= end_) refuse(start);
    for (std::uint64_t i = first; i < end; ++i) visit(is_wide() ? wide_[i] : narrow_[i]);
  }

  [[nodiscard]] std::uint64_t interval_bytes() const;
  [[nodiscard]] std::vector<Info::Part> parts() const { return {}; }
  void describe(Vertex vertex, Description& out) const;
  void check() const;

  // The members from here on are public only for the search, which is compiled once for each
  // instruction set.

  struct Search {
    bool (*one)(const IntervalLists& lists, Pair pair);
    void (*all)(const IntervalLists& lists, const Batch& batch);
  };

  /// Where the list of one end of the pair starts, and the position of the other end.
  struct Question {
    std::uint64_t start;
    std::uint32_t position;
  };
  [[nodiscard]] Question question(Pair pair) const {
    const std::uint64_t ends = std::rotr(std::bit_cast<std::uint64_t>(pair), owner_shift_);
    return {starts_[static_cast<std::uint32_t>(ends)],
            static_cast<std::uint32_t>(positions_[ends >> 32U])};
  }

  /// The `fanout` entries from `place` on.
  template <class Entry>
  [[nodiscard]] const Entry* node(std::uint64_t place) const {
    if (place >= end_) [[unlikely]] {
      refuse(place);
    }
    if constexpr (sizeof(Entry) == sizeof(std::uint32_t)) {
      return wide_.data() + place;
    } else {
      return narrow_.data() + place;
    }
  }

 private:
  static Search choose_search(bool wide);

  [[nodiscard]] bool is_wide() const { return !wide_.empty(); }
  [[nodiscard]] std::uint32_t entry(std::uint64_t place) const;
  /// Where the boundaries of the list at `start` begin, after its upper levels.
  [[nodiscard]] std::uint64_t boundaries_at(std::uint64_t start) const;
  void check_list(std::uint64_t start) const;
  [[noreturn]] void refuse(std::uint64_t place) const;

  PackedArray starts_;
  PackedArray positions_;
  std::span<const std::uint16_t> narrow_;
  std::span<const std::uint32_t> wide_;
  std::uint64_t end_ = 0;  ///< Where the padding entries start.
  Search search_;
  int owner_shift_;  ///< The bit offset, within a Pair, of the vertex whose list is searched.
  const detail::FirstWords& first_;
  const IndexFile& file_;
};

}  // namespace reach::hybrid
