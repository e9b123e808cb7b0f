// A query applies the paper's observations, under their names and in the order of its section 4.3.
// The remaining pairs go to hub labels, or to a bidirectional search that the observations prune.
#include <optional>
#include <type_traits>

#include "format/oreach.hpp"
#include "labels/intersect.hpp"
#include "labels/search.hpp"
#include "methods/slot_answerer.hpp"

namespace reach {
namespace oreach {
namespace {

using namespace reach::labels;
namespace layout = format::oreach;

bool in_subtree(Record root, Record other) {
  return other[layout::index] - root[layout::index] <=
         root[layout::high_index] - root[layout::index];
}

class OReach {
 public:
  explicit OReach(IndexFile& file)
      : orders_(parameter(file, layout::orders, layout::max_orders)),
        supportive_(parameter(file, layout::supportive, format::common::max_landmarks)),
        records_(file, layout::record_words(orders_, supportive_)),
        slots_(file) {
    const std::uint64_t count = file.header().components;
    if (file.has(layout::sketches)) sketches_ = file.array<std::uint8_t>(layout::sketches, count);
    if (StoredRows<std::uint32_t>::exist(file, layout::hubs_forward)) {
      hubs_ = {{file, layout::hubs_forward, count}, {file, layout::hubs_backward, count}};
    } else {
      edges_.emplace(BothWays<SlotLists>{{file, format::common::successors},
                                         {file, format::common::predecessors}});
    }
  }

  void prefetch(Slot slot) const { records_.prefetch(slot); }

  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Verdict apply_tests(Slot from, Slot to) const {
    const Record start = records_[from];
    const Record end = records_[to];
    const LandmarkEvidence supportive(start + layout::first_supportive,
                                      end + layout::first_supportive, supportive_words());
    Verdict verdict;

    // The paper has `>` in both tests, but relies on them to rule out a sink or a source (B1),
    // which needs `>=`.
    verdict.no_if(start[layout::forward_level] >= end[layout::forward_level], "B5 forward level");
    verdict.no_if(end[layout::backward_level] >= start[layout::backward_level],
                  "B6 backward level");
    verdict.yes_if(supportive.between(), "S1 supportive vertex between");
    if (verdict.decided()) return verdict;

    if (orders_ > 0) observe(verdict, from, to, 0);
    verdict.no_if(supportive.misses_end(), "S2 supportive vertex before");
    verdict.no_if(supportive.missed_by_start(), "S3 supportive vertex after");
    for (std::uint32_t order = 1; order < orders_; ++order) observe(verdict, from, to, order);
    verdict.no_if(start[layout::weak_component] != end[layout::weak_component],
                  "B2 weak components");
    return verdict;
  }

  /// Applies observation B1, and S1 for the best supportive vertices, without reading a record.
  [[nodiscard]] QuickAnswer quick_test(Slot from, Slot to) const {
    if (sketches_.empty()) return {false, false};
    const std::uint32_t both = sketches_[raw(from)] & (sketches_[raw(to)] >> layout::sketch_half);
    return {both != layout::has_neighbour, both > layout::has_neighbour};
  }

  /// The first two orders decide most pairs of a sparse graph. They take few instructions and no
  /// branch, so the cache misses of consecutive queries overlap.
  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Explanation answer(Slot from, Slot to) const {
    if (std::is_same_v<Verdict, PlainVerdict> && orders_ >= 2) {
      PlainVerdict first;
      for (const std::uint32_t order : {0, 1}) observe(first, from, to, order);
      if (first.decided()) return first.explanation();
    }
    return answer_in_full<Verdict>(from, to);
  }

  template <class Verdict>
  [[nodiscard, gnu::noinline]] Explanation answer_in_full(Slot from, Slot to) const {
    if (const auto verdict = apply_tests<Verdict>(from, to); verdict.decided()) {
      return verdict.explanation();
    }
    if (edges_) return search_both_ways(*this, *edges_, from, to);
    const bool shared = intersect(hubs_.forward[raw(slots_.component(from))],
                                  hubs_.backward[raw(slots_.component(to))]);
    return {shared, shared ? "shared hub" : "no shared hub"};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const {
    return {{"weak components", records_.bytes(1)},
            {"topological levels", records_.bytes(2)},
            {"supportive-vertex bitsets", records_.bytes(supportive_words()) + sketches_.size()},
            {"topological orders", records_.bytes(orders_ * layout::order_words)},
            edges_
                ? Info::Part{"condensed graph", edges_->forward.bytes() + edges_->backward.bytes()}
                : Info::Part{"hub labels", hubs_.forward.bytes() + hubs_.backward.bytes()}};
  }

  void describe(Slot slot, Description& out) const {
    const Record record = records_[slot];
    out.add("weak component", record[layout::weak_component]);
    out.add("forward level", record[layout::forward_level]);
    out.add("backward level", record[layout::backward_level]);
    out.add_landmarks("supportive vertices",
                      {record + layout::first_supportive, supportive_words()});
    for (std::uint32_t number = 0; number < orders_; ++number) {
      const Record order = record + layout::first_order(supportive_) + number * layout::order_words;
      out.add(concat(number % 2 == 0 ? "order " : "reversed order ", number + 1), "index ",
              order[layout::index], ", high ", order[layout::high_index], ", max ",
              order[layout::max_index]);
    }
    if (edges_) return;
    out.add_numbers("forward hubs", hubs_.forward[raw(slots_.component(slot))]);
    out.add_numbers("backward hubs", hubs_.backward[raw(slots_.component(slot))]);
  }

  void check() const {
    records_.check_numbers(0, layout::first_supportive);
    records_.check_numbers(layout::first_order(supportive_), records_.words());
    for (const Direction direction : directions) {
      if (edges_) {
        (*edges_)[direction].check();
        continue;
      }
      hubs_[direction].check(
          [&](std::uint64_t /*row*/, std::uint32_t hub) { return hub < hubs_[direction].size(); });
    }
  }

 private:
  [[nodiscard]] std::uint32_t supportive_words() const {
    return format::common::landmark_words(supportive_);
  }

  /// For an order of the reversed graph, the start and the end are swapped.
  template <class Verdict>
  [[gnu::always_inline]] void observe(Verdict& verdict, Slot from, Slot to,
                                      std::uint32_t order) const {
    const bool reversed = order % 2 == 1;
    const std::uint32_t word = layout::first_order(supportive_) + order * layout::order_words;
    const Record start = records_[reversed ? to : from] + word;
    const Record end = records_[reversed ? from : to] + word;
    const std::uint32_t index = end[layout::index];
    verdict.no_if(index < start[layout::index], "B4 topological order");
    verdict.yes_if(in_subtree(start, end), reversed ? "T4 low index" : "T1 high index");
    verdict.no_if(index > start[layout::max_index],
                  reversed ? "T5 before min index" : "T2 past max index");
    verdict.yes_if(index == start[layout::max_index],
                   reversed ? "T6 at min index" : "T3 at max index");
  }

  std::uint32_t orders_;
  std::uint32_t supportive_;
  Records records_;
  std::span<const std::uint8_t> sketches_;
  std::optional<BothWays<SlotLists>> edges_;
  BothWays<StoredRows<std::uint32_t>> hubs_;
  Slots slots_;
};

}  // namespace
}  // namespace oreach

std::unique_ptr<Answerer> open_oreach(IndexFile& file) {
  return std::make_unique<labels::SlotAnswerer<oreach::OReach>>(file);
}

}  // namespace reach
