#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/random.hpp"

namespace reach::hybrid {

/// A uniform sample of what it is offered.
template <class T>
class Reservoir {
 public:
  void offer(const T& entry) {
    ++offered_;
    if (entries_.size() < capacity) {
      entries_.push_back(entry);
    } else if (const std::uint64_t place = (scramble(offered_) >> 32U) * offered_ >> 32U;
               place < capacity) {
      entries_[place] = entry;
    }
  }

  [[nodiscard]] const std::vector<T>& entries() const { return entries_; }

  /// It must have an entry.
  const T& draw(Random& random) const { return entries_[random.below(entries_.size())]; }

 private:
  static constexpr std::size_t capacity = 1024;

  std::vector<T> entries_;
  std::uint64_t offered_ = 0;
};

}  // namespace reach::hybrid
