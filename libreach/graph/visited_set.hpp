#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/ids.hpp"

namespace reach {

/// The vertices that a search has seen, at a cost proportional to their number. The set is a hash
/// table at first, and becomes a bitmap once clearing the bitmap costs no more than the work so
/// far.
class VisitedSet {
 public:
  /// For vertices below `bound`.
  explicit VisitedSet(std::uint64_t bound) : words_(bound / 64 + 1) { grow(); }

  [[nodiscard]] bool contains(Vertex vertex) const {
    if (slots_.empty()) return (bitmap_[raw(vertex) / 64] & bit(vertex)) != 0;
    return slots_[slot_of(vertex)] == vertex;
  }

  /// Returns whether `vertex` is new.
  bool insert(Vertex vertex) {
    if (slots_.empty()) {
      std::uint64_t& word = bitmap_[raw(vertex) / 64];
      return (std::exchange(word, word | bit(vertex)) & bit(vertex)) == 0;
    }
    if (std::exchange(slots_[slot_of(vertex)], vertex) == vertex) return false;
    if (++size_ == slots_.size() / 2) grow();
    return true;
  }

  /// Inserts all of `vertices`, and appends the new vertices to `fresh`.
  [[gnu::always_inline]] void insert(std::span<const Vertex> vertices, std::vector<Vertex>& fresh) {
    if (!slots_.empty() || vertices.size() < 4) {
      for (const Vertex vertex : vertices) {
        if (insert(vertex)) fresh.push_back(vertex);
      }
      return;
    }
    // Whether a vertex is new is hard to predict, so this loop does not branch on it.
    std::size_t size = fresh.size();
    fresh.insert(fresh.end(), vertices.begin(), vertices.end());
    for (const Vertex vertex : vertices) {
      std::uint64_t& word = bitmap_[raw(vertex) / 64];
      fresh[size] = vertex;
      size += ~word >> raw(vertex) % 64 & 1U;
      word |= bit(vertex);
    }
    fresh.resize(size);
  }

 private:
  static constexpr Vertex vacant{~0U};
  /// Clearing this many words of the bitmap takes about as long as the hashing for one slot.
  static constexpr std::uint64_t words_per_slot = 32;

  static std::uint64_t bit(Vertex vertex) { return std::uint64_t{1} << raw(vertex) % 64; }

  /// The slot of `vertex`, or the vacant slot for it.
  [[nodiscard]] std::size_t slot_of(Vertex vertex) const {
    std::size_t slot = raw(vertex) * 0x9E37'79B9'7F4A'7C15 >> (64 - slot_bits_);
    while (slots_[slot] != vertex && slots_[slot] != vacant)
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  [[gnu::noinline]] void grow() {
    const std::vector<Vertex> old = std::exchange(slots_, {});
    size_ = 0;
    slot_bits_ += 2;
    if ((words_per_slot << slot_bits_) >= words_) {
      bitmap_.resize(words_);
    } else {
      slots_.assign(std::size_t{1} << slot_bits_, vacant);
    }
    for (const Vertex vertex : old) {
      if (vertex != vacant) insert(vertex);
    }
  }

  std::uint64_t words_;
  std::uint64_t size_ = 0;
  unsigned slot_bits_ = 4;
  std::vector<Vertex> slots_;  ///< Empty once there is a bitmap.
  std::vector<std::uint64_t> bitmap_;
};

}  // namespace reach
