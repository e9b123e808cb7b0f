#include "labels/search.hpp"

namespace reach::common {

// Wiping comes before a search, not after it, so that one that throws leaves nothing undone.
Trail& Trail::fresh(std::uint64_t slots) {
  thread_local Trail trail;
  for (const Slot slot : trail.log_) trail.words()[raw(slot) / slots_per_word] = 0;
  trail.log_.clear();
  trail.stack.clear();
  for (const Direction way : directions) trail.queues[way].clear();

  const std::size_t bytes = (slots / slots_per_word + 1) * sizeof(std::uint64_t);
  if (trail.marks_.size() < bytes) trail.marks_ = Pages(bytes, Pages::Size::small);
  return trail;
}

}  // namespace reach::common
