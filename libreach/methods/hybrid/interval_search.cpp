// A list is its number of boundaries, and then the levels of a search tree over them, from the top
// down. Each level has every 16th entry of the level below, and the last level has the boundaries.
// A step down is one vector comparison. Highway compiles this file once for each instruction set.
#include <algorithm>
#include <array>
#include <utility>

#include "methods/hybrid/interval_lists.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/hybrid/interval_search.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::hybrid::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using format::hybrid::fanout;
using format::hybrid::fanout_bits;

/// The index of the node's first entry that is above `position`. In an undamaged list there is
/// always such an entry.
template <class Entry>
HWY_INLINE std::size_t rank_in(const Entry* node, Entry position) {
#if HWY_TARGET == HWY_SCALAR
  return std::find_if(node, node + fanout, [&](Entry entry) { return entry > position; }) - node;
#else
  // Use a mask of bytes. A mask of 16-bit lanes is read with `pext`, which takes a hundred cycles
  // on some processors.
  const hn::CappedTag<Entry, fanout> tag;
  const hn::Repartition<std::uint8_t, decltype(tag)> byte_tag;
  for (std::size_t i = 0; i < fanout; i += hn::Lanes(tag)) {
    const auto above = hn::Lt(hn::Set(tag, position), hn::LoadU(tag, node + i));
    const auto bytes = hn::MaskFromVec(hn::BitCast(byte_tag, hn::VecFromMask(tag, above)));
    if (const auto first = hn::FindFirstTrue(byte_tag, bytes); first >= 0) {
      return i + static_cast<std::size_t>(first) / sizeof(Entry);
    }
  }
  return fanout;
#endif
}

/// The state of one search as it descends a list's tree.
template <class Entry>
class Descent {
 public:
  Descent() = default;
  HWY_INLINE Descent(const IntervalLists& lists, IntervalLists::Question question)
      : level_(question.start + 1),
        rank_(0),
        count_(*lists.node<Entry>(question.start)),
        shift_(format::hybrid::top_shift(count_)),
        position_(static_cast<Entry>(question.position)) {}

  [[nodiscard]] HWY_INLINE bool at_boundaries() const { return shift_ == 0; }

  [[nodiscard]] HWY_INLINE const Entry* node(const IntervalLists& lists) const {
    return lists.node<Entry>(level_ + rank_);
  }

  HWY_INLINE void step_down(const IntervalLists& lists) {
    rank_ = (rank_ + rank_in(node(lists), position_)) * fanout;
    level_ += (count_ >> shift_) + 1;
    shift_ -= fanout_bits;
  }

  /// A position is outside all gaps if an even number of boundaries are less than or equal to it.
  [[nodiscard]] HWY_INLINE bool in_no_gap(const IntervalLists& lists) const {
    return rank_in(node(lists), position_) % 2 == 0;
  }

 private:
  std::uint64_t level_;  ///< Where the level starts.
  std::uint64_t rank_;   ///< The index of the node's first entry within the level.
  std::uint32_t count_;
  unsigned shift_;
  Entry position_;
};

template <class Entry>
bool search_one(const IntervalLists& lists, Pair pair) {
  Descent<Entry> descent(lists, lists.question(pair));
  while (!descent.at_boundaries()) descent.step_down(lists);
  return descent.in_no_gap(lists);
}

/// Advances all searches one level at a time, so that no branch depends on a list's length.
template <class Entry>
HWY_FLATTEN void search_all(const IntervalLists& lists, const Batch& batch) {
  std::array<IntervalLists::Question, Batch::most_pairs> questions;
  std::size_t count = 0;
  batch.for_each_open([&](Pair pair) {
    questions[count] = lists.question(pair);
    const Entry* const top = lists.node<Entry>(questions[count++].start);
    __builtin_prefetch(top);
    __builtin_prefetch(top + fanout / 2);
  });

  std::array<Descent<Entry>, Batch::most_pairs> descents;
  std::array<Descent<Entry>*, Batch::most_pairs> unfinished;
  std::size_t left = 0;
  for (std::size_t i = 0; i < count; ++i) {
    descents[i] = {lists, questions[i]};
    unfinished[left] = &descents[i];
    left += descents[i].at_boundaries() ? 0 : 1;
  }
  while (left > 0) {
    for (Descent<Entry>* const descent : std::span(unfinished.data(), std::exchange(left, 0))) {
      descent->step_down(lists);
      __builtin_prefetch(descent->node(lists));
      unfinished[left] = descent;
      left += descent->at_boundaries() ? 0 : 1;
    }
  }
  const Descent<Entry>* next = descents.data();
  batch.finish([&](Pair /*pair*/) HWY_ATTR { return next++->in_no_gap(lists); });
}

IntervalLists::Search search_for(bool wide) {
  if (wide) return {search_one<std::uint32_t>, search_all<std::uint32_t>};
  return {search_one<std::uint16_t>, search_all<std::uint16_t>};
}

}  // namespace reach::hybrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach::hybrid {

HWY_EXPORT(search_for);

IntervalLists::Search IntervalLists::choose_search(bool wide) {
  return HWY_DYNAMIC_DISPATCH(search_for)(wide);
}

}  // namespace reach::hybrid
#endif
