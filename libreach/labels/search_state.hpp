#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "labels/slots.hpp"
#include "os/pages.hpp"

namespace reach::labels {

/// The visited set and the queues of every search that answers a query. Each thread reuses one
/// SearchState for all searches in all indexes. It holds two bits for each slot, mostly in
/// untouched pages, and lists as long as the thread's largest search needed.
class SearchState {
 public:
  /// The calling thread's state, cleared, and large enough for `slots` slots.
  static SearchState& fresh(std::uint64_t slots);

  [[nodiscard]] bool seen(Slot slot, Direction direction) const {
    return (words()[raw(slot) / slots_per_word] & bit(slot, direction)) != 0;
  }
  void see(Slot slot, Direction direction) {
    log_.push_back(slot);
    words()[raw(slot) / slots_per_word] |= bit(slot, direction);
  }

  /// The slots that were seen, in the order in which they were seen.
  [[nodiscard]] const std::vector<Slot>& log() const { return log_; }

  /// The two bits of each slot, for a search that sets and clears them itself.
  [[nodiscard]] std::uint64_t* words() const {
    return reinterpret_cast<std::uint64_t*>(marks_.data());
  }

  std::vector<std::span<const Slot>> stack;
  BothWays<std::vector<Slot>> queues;

 private:
  static constexpr std::uint32_t slots_per_word = 32;

  static std::uint64_t bit(Slot slot, Direction direction) {
    return std::uint64_t{direction == Direction::forward ? 1U : 2U}
           << (raw(slot) % slots_per_word * 2);
  }

  Pages marks_;
  std::vector<Slot> log_;
};

}  // namespace reach::labels
