#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/ids.hpp"

namespace reach::labels {

/// A closed range of node numbers.
struct NodeWindow {
  std::uint32_t first;
  std::uint32_t last;

  [[nodiscard]] bool holds(std::uint32_t node) const { return node - first <= last - first; }
};

/// Divides the node numbers from a search's start to its goal into at most 64 slices.
class Slices {
 public:
  explicit Slices(NodeWindow whole)
      : whole_(whole),
        shift_(static_cast<unsigned>(std::bit_width((whole.last - whole.first) / 64))) {}

  [[nodiscard]] unsigned of(std::uint32_t node) const { return (node - whole_.first) >> shift_; }

  [[nodiscard]] NodeWindow window(unsigned first, unsigned last) const {
    const std::uint64_t end = whole_.first + (std::uint64_t{last + 1} << shift_);
    return {whole_.first + (first << shift_),
            static_cast<std::uint32_t>(std::min<std::uint64_t>(end - 1, whole_.last))};
  }

 private:
  NodeWindow whole_;
  unsigned shift_;
};

/// The nodes that one end of a search has seen, and which of them are not yet expanded. Unexpanded
/// nodes are kept in one stack for each slice, and a bit mask says which stacks are not empty.
/// Keeping each slice in exact order would save less than its branches cost.
template <Direction Dir>
class Frontier {
 public:
  /// `seen` has two bits for each node, one for each end of the search. The bits must be clear, and
  /// the destructor clears them again.
  explicit Frontier(std::uint64_t* seen) : seen_(seen) {}
  Frontier(const Frontier&) = delete;
  Frontier& operator=(const Frontier&) = delete;

  ~Frontier() {
    for (std::uint32_t i = 1; i < used_; ++i) seen_[entries_[i].node / 32] = 0;
  }

  [[nodiscard]] bool empty() const { return occupied_ == 0; }

  /// The slice of the next node to expand. The frontier must not be empty.
  [[nodiscard]] unsigned slice() const { return next_slice(occupied_); }

  /// Adds the `nodes` that this end has not seen. Returns whether the other end has seen any.
  /// `slice_at(i)` is the slice of `nodes[i]`.
  template <class SliceAt>
  bool add(std::span<const std::uint32_t> nodes, const SliceAt& slice_at) {
    if (entries_.size() <= used_ + nodes.size()) {
      entries_.resize(2 * (used_ + nodes.size()));
    }
    Entry* const entries = entries_.data();
    std::uint32_t used = used_;
    std::uint64_t occupied = occupied_;
    std::uint64_t all_marks = 0;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const std::uint32_t node = nodes[i];
      std::uint64_t& word = seen_[node / 32];
      const std::uint64_t marks = word >> (node % 32 * 2);
      word |= own << (node % 32 * 2);
      all_marks |= marks;
      const auto fresh = static_cast<std::uint32_t>((marks & own) == 0);
      const unsigned slice = slice_at(i);
      entries[used] = {node, tops_[slice]};
      tops_[slice] ^= (tops_[slice] ^ used) & -fresh;
      occupied |= std::uint64_t{fresh} << slice;
      used += fresh;
    }
    used_ = used;
    occupied_ = occupied;
    return (all_marks & other) != 0;
  }

  /// Removes at most `most` nodes and passes them to `visit`. Stops after slice `last_slice`.
  template <class Visit>
  void take(std::size_t most, unsigned last_slice, const Visit& visit) {
    const Entry* const entries = entries_.data();
    const std::uint64_t allowed = forward ? all >> (63 - last_slice) : all << last_slice;
    std::uint64_t occupied = occupied_;
    for (; most > 0 && (occupied & allowed) != 0; --most) {
      const unsigned slice = next_slice(occupied);
      const Entry top = entries[tops_[slice]];
      tops_[slice] = top.below;
      occupied ^= std::uint64_t{top.below == 0} << slice;
      visit(top.node);
    }
    occupied_ = occupied;
  }

 private:
  struct Entry {
    std::uint32_t node;
    std::uint32_t below;  ///< The next entry in the same stack, or 0 for none.
  };

  /// Each thread reuses one buffer, which keeps the size of the thread's largest search.
  static std::vector<Entry>& thread_entries() {
    thread_local std::vector<Entry> entries;
    return entries;
  }

  static constexpr bool forward = Dir == Direction::forward;
  static constexpr std::uint64_t own = forward ? 1 : 2;
  static constexpr std::uint64_t other = forward ? 2 : 1;
  static constexpr std::uint64_t all = ~std::uint64_t{0};

  static unsigned next_slice(std::uint64_t occupied) {
    return static_cast<unsigned>(forward ? std::countr_zero(occupied)
                                         : 63 - std::countl_zero(occupied));
  }

  std::uint64_t* seen_;
  std::vector<Entry>& entries_ = thread_entries();
  std::uint32_t used_ = 1;
  std::uint64_t occupied_ = 0;
  std::array<std::uint32_t, 64> tops_{};
};

}  // namespace reach::labels
