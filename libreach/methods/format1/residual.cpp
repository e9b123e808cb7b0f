// The search goes from both ends, in topological order: one side expands its lowest waiting
// component and the other its highest. While there is a path and the sides have not met, each has a
// component of it waiting. So the answer is no as soon as the two have passed each other.
#include "methods/format1/residual.hpp"

#include <algorithm>
#include <utility>

#include "labels/search_state.hpp"

namespace reach::format1 {
namespace {

namespace layout = format::v1::hybrid;
using labels::SearchState;
using labels::Slot;

std::span<const std::uint32_t> neighbours_in(const layout::Head& head) {
  return {head.nearest.begin(), std::ranges::find(head.nearest, layout::Head::none)};
}

}  // namespace

Residual::Residual(IndexFile& file) : file_(file) {
  if (!StoredRows<std::uint32_t>::exist(file, layout::residual_forward)) return;
  const std::uint64_t count = file.header().components;
  rows_ = {{file, layout::residual_forward, count}, {file, layout::residual_backward, count}};
  if (!file.has(layout::heads_forward)) return;
  heads_ = {file.array<Head>(layout::heads_forward, count),
            file.array<Head>(layout::heads_backward, count)};
}

bool Residual::may_lead(Direction direction, std::uint32_t start, std::uint32_t goal) const {
  const auto heads = heads_[direction];
  if (heads.empty()) return true;
  std::uint64_t missing = 0;
  for (std::size_t i = 0; i < heads[start].signature.size(); ++i) {
    missing |= heads[goal].signature[i] & ~heads[start].signature[i];
  }
  return missing == 0;
}

template <Direction Way>
class Residual::SearchSide {
 public:
  SearchSide(const Residual& graph, SearchState& state, std::uint32_t start, std::uint32_t goal)
      : graph_(graph), state_(state), waiting_(state.queues[Way]), goal_(goal) {
    add(start);
  }

  [[nodiscard]] bool exhausted() const { return waiting_.empty(); }
  [[nodiscard]] std::uint32_t next() const { return raw(waiting_.front()); }
  [[nodiscard]] std::uint64_t expanded() const { return expanded_; }
  [[nodiscard]] std::uint64_t work() const { return work_; }

  /// Follows the edges of `next()` as far as `limit`. Returns whether the sides have met.
  bool advance(std::uint32_t limit) {
    const std::uint32_t component = next();
    std::ranges::pop_heap(waiting_, comes_after);
    waiting_.pop_back();
    ++work_;
    if (!graph_.may_lead(Way, component, goal_)) return false;
    ++expanded_;

    // An edge that leads the wrong way is damage, and is not followed either.
    const auto within = [&](std::uint32_t other) {
      return Way == Direction::forward ? other - component <= limit - component
                                       : component - other <= component - limit;
    };
    if (const auto heads = graph_.heads_[Way]; !heads.empty()) {
      for (const std::uint32_t other : heads[component].nearest) {
        if (!within(other)) return false;
        if (add(other)) return true;
      }
    }
    const auto row = graph_.rows_[Way][component];
    if ((items_read_ += row.size()) > graph_.rows_[Way].items().size()) {
      graph_.file_.damaged("the rows of the residual graph overlap");
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::uint32_t other = row[Way == Direction::forward ? i : row.size() - 1 - i];
      if (!within(other)) break;
      if (add(other)) return true;
    }
    return false;
  }

 private:
  static constexpr auto comes_after = [](Slot a, Slot b) {
    return Way == Direction::forward ? a > b : a < b;
  };

  /// Returns whether the other side has seen `component`.
  bool add(std::uint32_t component) {
    ++work_;
    const Slot slot{component};
    if (state_.seen(slot, opposite(Way))) return true;
    if (state_.seen(slot, Way)) return false;
    state_.see(slot, Way);
    waiting_.push_back(slot);
    std::ranges::push_heap(waiting_, comes_after);
    const auto heads = graph_.heads_[Way];
    heads.empty() ? graph_.rows_[Way].prefetch(component) : __builtin_prefetch(&heads[component]);
    return false;
  }

  const Residual& graph_;
  SearchState& state_;
  std::vector<Slot>& waiting_;  ///< A heap.
  std::uint32_t goal_;
  std::uint64_t expanded_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t items_read_ = 0;
};

Explanation Residual::search(std::uint32_t from, std::uint32_t to) const {
  if (!may_lead(Direction::forward, from, to) || !may_lead(Direction::backward, to, from)) {
    return {false, "residual signature"};
  }
  SearchState& state = SearchState::fresh(rows_.forward.size());
  SearchSide<Direction::forward> ahead(*this, state, from, to);
  SearchSide<Direction::backward> behind(*this, state, to, from);
  bool met = false;
  while (!met && !ahead.exhausted() && !behind.exhausted() && ahead.next() < behind.next()) {
    met =
        ahead.work() <= behind.work() ? ahead.advance(behind.next()) : behind.advance(ahead.next());
  }
  return {met, "residual search", ahead.expanded() + behind.expanded()};
}

std::size_t Residual::degree(std::uint32_t component, Direction direction) const {
  return rows_[direction][component].size() +
         (heads_[direction].empty() ? 0 : neighbours_in(heads_[direction][component]).size());
}

void Residual::check() const {
  if (exists() && check(Direction::forward) != check(Direction::backward)) {
    file_.damaged("the two directions of the residual graph differ");
  }
}

std::uint64_t Residual::check(Direction direction) const {
  const bool forward = direction == Direction::forward;
  const StoredRows<std::uint32_t>& rows = rows_[direction];
  const auto leads = [&](std::uint64_t from, std::uint32_t to) {
    return forward ? from < to && to < rows.size() : to < from;
  };
  rows.check(leads);

  std::uint64_t edges = rows.items().size();
  std::uint64_t own = 0;
  file_.scan(heads_[direction], [&](const Head& head) {
    const auto nearest = neighbours_in(head);
    const auto others = rows[own];
    bool sound = std::ranges::all_of(std::span(head.nearest).subspan(nearest.size()),
                                     [](std::uint32_t each) { return each == Head::none; });
    std::uint64_t last = own;
    for (const std::uint32_t next : nearest) sound &= leads(std::exchange(last, next), next);
    if (!others.empty()) {
      sound &= nearest.size() == head.nearest.size() &&
               leads(last, forward ? others.front() : others.back());
    }
    if (!sound) {
      file_.damaged("record ", own, " of ",
                    forward ? layout::heads_forward : layout::heads_backward, " is impossible");
    }
    edges += nearest.size();
    ++own;
  });
  return edges;
}

}  // namespace reach::format1
