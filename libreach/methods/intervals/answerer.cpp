// One binary search, for the end's position among the start's intervals.
#include "format/ferrari.hpp"
#include "methods/slot_answerer.hpp"

namespace reach {
namespace intervals {
namespace {

using namespace reach::labels;

class Intervals {
 public:
  explicit Intervals(IndexFile& file) : records_(file, 1), intervals_(file) {}

  void prefetch(Slot from, Slot to) const {
    intervals_.prefetch(from);
    records_.prefetch(to);
  }

  template <class Verdict>
  [[nodiscard]] Explanation answer(Slot from, Slot to) const {
    const bool inside = intervals_.find(from, records_[to][format::ferrari::position]) != nullptr;
    return {inside, inside ? "exact interval" : "outside all intervals"};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const {
    return {{"post-order numbers", records_.bytes(1)}, {"interval arrays", intervals_.bytes()}};
  }

  void describe(Slot slot, Description& out) const {
    out.add("post-order number", records_[slot][format::ferrari::position]);
    out.add_intervals(intervals_[slot]);
  }

  void check() const {
    records_.check_numbers(0, 1);
    intervals_.check(true);
  }

 private:
  Records records_;
  IntervalLists intervals_;
};

}  // namespace
}  // namespace intervals

std::unique_ptr<Answerer> open_intervals(IndexFile& file) {
  return std::make_unique<labels::SlotAnswerer<intervals::Intervals>>(file);
}

}  // namespace reach
