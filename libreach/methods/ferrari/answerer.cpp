// A query tests the topological order, the level and the seeds, which share a record, and then the
// intervals. A search is needed only if the end's position lies in an approximate interval.
#include "format/ferrari.hpp"
#include "labels/search.hpp"
#include "methods/interval_index.hpp"

namespace reach {
namespace ferrari {
namespace {

using namespace reach::labels;
namespace layout = format::ferrari;

class Ferrari : IntervalIndex {
 public:
  explicit Ferrari(IndexFile& file)
      : IntervalIndex(file, layout::record_words(
                                parameter(file, layout::seeds, format::common::max_landmarks))),

        successors_(file, format::common::successors) {}

  void prefetch(Slot from) const {
    records_.prefetch(from);
    intervals_.prefetch(raw(from));
  }
  void prefetch(Slot from, Slot to) const {
    prefetch(from);
    records_.prefetch(to);
  }

  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Verdict filter(Slot from, Slot to) const {
    const Record start = records_[from];
    const Record end = records_[to];
    Verdict verdict;
    verdict.no_if(start[layout::order] >= end[layout::order], "topological order");
    verdict.no_if(start[layout::level] <= end[layout::level], "topological level");
    return verdict;
  }

  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Verdict apply_tests(Slot from, Slot to) const {
    const Record start = records_[from];
    const Record end = records_[to];
    auto verdict = filter<Verdict>(from, to);
    const LandmarkEvidence seeds(start + layout::first_seeds, end + layout::first_seeds,
                                 seed_words());
    verdict.yes_if(seeds.between(), "shared seed");
    verdict.no_if(seeds.misses_end(), "missing seed");
    if (verdict.decided()) return verdict;

    const Interval* const interval = find(from, to);
    verdict.no_if(interval == nullptr, "outside all intervals");
    verdict.yes_if(interval != nullptr && interval->exact(), "exact interval");
    return verdict;
  }

  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Explanation answer(Slot from, Slot to) const {
    // The fewer instructions a query takes, the more its cache misses overlap the next query's.
    if (const auto first = filter<Verdict>(from, to); first.decided()) return first.explanation();
    return answer_in_full<Verdict>(from, to);
  }

  template <class Verdict>
  [[nodiscard, gnu::noinline]] Explanation answer_in_full(Slot from, Slot to) const {
    intervals_.prefetch(raw(from));
    const auto verdict = apply_tests<Verdict>(from, to);
    if (verdict.decided()) return verdict.explanation();
    return search_depth_first(*this, successors_, from, to);
  }

  [[nodiscard]] std::vector<Info::Part> parts() const {
    std::vector<Info::Part> all = IntervalIndex::parts();
    all.insert(all.end(), {{"topological orders", records_.bytes(1)},
                           {"topological levels", records_.bytes(1)},
                           {"seed labels", records_.bytes(seed_words())},
                           {"condensed graph", successors_.bytes()}});
    return all;
  }

  void describe(Slot slot, Description& out) const {
    IntervalIndex::describe(slot, out);
    const Record record = records_[slot];
    out.add("topological order", record[layout::order]);
    out.add("topological level", record[layout::level]);
    out.add_landmarks("seeds", {record + layout::first_seeds, seed_words()});
  }

  void check() const {
    records_.check_numbers(0, layout::first_seeds);
    check_intervals(false);
    successors_.check();
  }

 private:
  [[nodiscard]] std::uint32_t seed_words() const { return records_.words() - layout::first_seeds; }

  SlotLists successors_;
};

}  // namespace
}  // namespace ferrari

std::unique_ptr<Answerer> open_ferrari_local(IndexFile& file) {
  return std::make_unique<labels::SlotAnswerer<ferrari::Ferrari>>(file);
}

/// FERRARI-G and FERRARI-L differ only in how they are built.
std::unique_ptr<Answerer> open_ferrari_global(IndexFile& file) { return open_ferrari_local(file); }

}  // namespace reach
