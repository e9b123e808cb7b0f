// Searches that a method's tests prune: a component that the tests rule out is not expanded, and a
// component that they prove to be on a path ends the search.
//
// A `Guide` has `PlainVerdict apply_tests<PlainVerdict>(Slot from, Slot to)`, and `prefetch(Slot)`
// for the data that `apply_tests` reads. Both searches prefetch the records of several neighbours
// before they test the first neighbour.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "labels/search_state.hpp"
#include "labels/slots.hpp"
#include "labels/verdicts.hpp"

namespace reach::labels {

/// Gives the edges of one direction to a search, which must expand each slot at most once. Even in
/// a damaged file, its checks keep the search inside the graph and within linear time.
class SlotExpander {
 public:
  explicit SlotExpander(const SlotLists& edges) : edges_(edges), unread_(edges.items().size()) {}

  [[nodiscard]] std::uint64_t expanded() const { return expanded_; }

  std::span<const Slot> expand(Slot slot) {
    const auto row = edges_[raw(slot)];
    if (row.size() > unread_) edges_.file().damaged("the rows of the graph overlap");
    unread_ -= row.size();
    ++expanded_;
    return row;
  }

  [[nodiscard]] Slot checked(Slot slot) const {
    if (raw(slot) >= edges_.size()) edges_.file().damaged("an edge leads out of the graph");
    return slot;
  }

  void prefetch(Slot slot) const { edges_.prefetch(raw(slot)); }
  /// Call it one cache miss after `prefetch`, and one cache miss before `expand`.
  void prefetch_row(Slot slot) const { __builtin_prefetch(edges_[raw(slot)].data()); }

 private:
  const SlotLists& edges_;
  std::uint64_t unread_;
  std::uint64_t expanded_ = 0;
};

/// Decides a pair that `guide` leaves open, by a pruned depth-first search.
template <class Guide>
[[gnu::noinline]] Explanation search_depth_first(const Guide& guide, const SlotLists& successors,
                                                 Slot from, Slot to) {
  constexpr std::size_t lead = 8;
  constexpr Direction direction = Direction::forward;
  SearchState& state = SearchState::fresh(successors.size());
  SlotExpander edges(successors);
  const auto outcome = [&](bool found) {
    return Explanation{found, "guided search", edges.expanded()};
  };
  const auto prefetch = [&](Slot slot) {
    guide.prefetch(edges.checked(slot));
    edges.prefetch(slot);
  };

  std::span<const Slot> rest;
  const auto descend_finds_end = [&](Slot slot) {
    if (!rest.empty()) state.stack.push_back(rest);
    rest = edges.expand(slot);
    for (const Slot next : rest.first(std::min(lead, rest.size()))) prefetch(next);
    return has_slot(rest, to);
  };

  state.see(from, direction);
  if (descend_finds_end(from)) return outcome(true);
  while (!rest.empty() || !state.stack.empty()) {
    if (rest.empty()) {
      rest = state.stack.back();
      state.stack.pop_back();
    }
    if (rest.size() > lead) prefetch(rest[lead]);
    const Slot next = edges.checked(rest.front());
    rest = rest.subspan(1);
    if (state.seen(next, direction)) continue;
    const PlainVerdict verdict = guide.template apply_tests<PlainVerdict>(next, to);
    if (verdict.explanation().reachable) return outcome(true);
    if (verdict.decided()) continue;
    state.see(next, direction);
    if (descend_finds_end(next)) return outcome(true);
  }
  return outcome(false);
}

/// One end of a bidirectional breadth-first search.
template <class Guide, Direction Dir>
class GuidedSearchEnd {
 public:
  GuidedSearchEnd(const Guide& guide, const SlotLists& edges, SearchState& state, Slot own_end,
                  Slot far_end)
      : guide_(guide), edges_(edges), state_(state), queue_(state.queues[Dir]), far_end_(far_end) {
    state_.see(own_end, Dir);
    queue_.push_back(own_end);
    edges_.prefetch_row(own_end);
  }

  [[nodiscard]] bool exhausted() const { return rest_.empty() && head_ == queue_.size(); }
  [[nodiscard]] std::uint64_t expanded() const { return edges_.expanded(); }

  /// Collects a group of neighbours, and then tests them. Returns whether a path was found.
  bool advance() {
    constexpr std::size_t group = 16;
    const std::size_t first = state_.log().size();
    while (state_.log().size() < first + group && !exhausted()) {
      if (rest_.empty()) {
        rest_ = edges_.expand(queue_[head_++]);
        continue;
      }
      const Slot next = edges_.checked(rest_.front());
      rest_ = rest_.subspan(1);
      if (state_.seen(next, opposite(Dir))) return true;
      if (state_.seen(next, Dir)) continue;
      state_.see(next, Dir);
      guide_.prefetch(next);
      edges_.prefetch(next);
    }
    for (const Slot next : std::span(state_.log()).subspan(first)) {
      const PlainVerdict verdict = Dir == Direction::forward
                                       ? guide_.template apply_tests<PlainVerdict>(next, far_end_)
                                       : guide_.template apply_tests<PlainVerdict>(far_end_, next);
      if (verdict.explanation().reachable) return true;
      if (verdict.decided()) continue;
      queue_.push_back(next);
      edges_.prefetch_row(next);
    }
    return false;
  }

 private:
  const Guide& guide_;
  SlotExpander edges_;
  SearchState& state_;
  std::vector<Slot>& queue_;
  std::size_t head_ = 0;
  std::span<const Slot> rest_;  ///< The unread part of the current row.
  Slot far_end_;
};

/// Decides a pair that `guide` leaves open. The two ends advance alternately, until they meet or
/// one end is exhausted.
template <class Guide>
[[gnu::noinline]] Explanation search_both_ways(const Guide& guide, const BothWays<SlotLists>& edges,
                                               Slot from, Slot to) {
  SearchState& state = SearchState::fresh(edges.forward.size());
  GuidedSearchEnd<Guide, Direction::forward> ahead(guide, edges.forward, state, from, to);
  GuidedSearchEnd<Guide, Direction::backward> behind(guide, edges.backward, state, to, from);
  bool found = false;
  while (!found && !ahead.exhausted() && !behind.exhausted()) {
    found = ahead.advance() || (!ahead.exhausted() && behind.advance());
  }
  return {found, "bidirectional search", ahead.expanded() + behind.expanded()};
}

}  // namespace reach::labels
