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
}

[[gnu::always_inline]] inline void Walk::visit(std::span<const Vertex> vertices) {
  const auto known = std::ssize(queue_);
  seen_.insert(vertices, queue_);
  if (const SpanSet& avoided = exploration_.avoided(); !avoided.empty()) {
    const auto is_avoided = [&](Vertex vertex) { return avoided.contains(vertex); };
    queue_.erase(std::remove_if(queue_.begin() + known, queue_.end(), is_avoided), queue_.end());
  }
}

void Walk::start(std::span<const Vertex> vertices) {
  found_ = queue_.size();
  visit(vertices);
}

bool Walk::step() {
  constexpr std::size_t most_at_once = 32;
  found_ = queue_.size();
  while (next_ < queue_.size() && queue_.size() - found_ < piece_rows) {
    if (next_ == level_end_) {
      if (queue_.size() > found_ || distance_ == max_depth_) break;
      level_end_ = queue_.size();
      ++distance_;
    }
    const auto known = static_cast<std::ptrdiff_t>(queue_.size());
    const std::size_t most = std::min({queue_.size(), level_end_, next_ + most_at_once}) - next_;
    const auto [count, neighbours] = expander_.expand_some(all().subspan(next_), most);
    visit(neighbours);
    // Sort, so that the order of the answer does not depend on the hidden nodes.
    if (!expander_.ascending()) std::sort(queue_.begin() + known, queue_.end());
    next_ += count;
    work_ += count + neighbours.size();
    exploration_.advance(count);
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
