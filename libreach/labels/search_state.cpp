#include "labels/search_state.hpp"

namespace reach::labels {

// The marks are cleared before a search rather than after it, so a search may safely throw.
SearchState& SearchState::fresh(std::uint64_t slots) {
  thread_local SearchState state;
  for (const Slot slot : state.log_) state.words()[raw(slot) / slots_per_word] = 0;
  state.log_.clear();
  state.stack.clear();
  for (const Direction direction : directions) state.queues[direction].clear();

  const std::size_t bytes = (slots / slots_per_word + 1) * sizeof(std::uint64_t);
  if (state.marks_.size() < bytes) state.marks_ = Pages(bytes, Pages::Size::small);
  return state;
}

}  // namespace reach::labels
