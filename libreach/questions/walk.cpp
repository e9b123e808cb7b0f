#include "questions/walk.hpp"

#include <algorithm>

namespace reach {

Walk::Walk(Exploration& exploration, Direction direction, Steps steps,
           std::optional<std::uint64_t> max_depth)
    : exploration_(exploration),
      expander_(exploration.state().edges(), direction, Expander::Runs::once),
      seen_(exploration.state().file.header().vertices),
      level_end_(steps == Steps::by_level || max_depth ? 0 : unlimited),
      max_depth_(max_depth.value_or(unlimited)) {
  queue_.reserve(64);
  for (const Vertex vertex : exploration.options().avoid) seen_.insert(vertex);
}

void Walk::start(std::span<const Vertex> vertices) {
  found_ = queue_.size();
  seen_.insert(vertices, queue_);
}

bool Walk::step() {
  found_ = queue_.size();
  for (; next_ < queue_.size() && queue_.size() - found_ < piece_rows; ++next_) {
    if (next_ == level_end_) {
      if (queue_.size() > found_ || distance_ == max_depth_) break;
      level_end_ = queue_.size();
      ++distance_;
    }
    const auto known = static_cast<std::ptrdiff_t>(queue_.size());
    const auto neighbours = expander_.expand_first(all().subspan(next_));
    seen_.insert(neighbours, queue_);
    // Sort, so that the order of the answer does not depend on the hidden nodes.
    if (!expander_.ascending()) std::sort(queue_.begin() + known, queue_.end());
    work_ += 1 + neighbours.size();
    exploration_.advance(1);
  }
  return queue_.size() > found_;
}

bool Walk::finish(std::uint64_t most_work) {
  while (work_ <= most_work) {
    if (!step()) return true;
  }
  return false;
}

}  // namespace reach
