#include "methods/ferrari/building/interval_cover.hpp"

#include <doctest/doctest.h>

#include "base/random.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

using ferrari::Coverer;
using ferrari::Interval;
using Intervals = std::vector<Interval>;

class Covers {
 public:
  Intervals operator()(Intervals intervals, std::size_t k, Coverer::Strategy way) {
    intervals.resize(Coverer(workspace_, way).cover(intervals, k).size());
    return intervals;
  }

 private:
  Sandbox box_;
  Workspace workspace_{ample_bytes, box_.folder(), 1};
};

/// Equation 19 of the paper.
std::uint32_t cost(const Intervals& cover) {
  std::uint32_t sum = 0;
  for (const Interval each : cover) sum += each.exact() ? 0 : each.size();
  return sum;
}

/// One cover for each set of at most k - 1 open gaps.
std::vector<Intervals> all_covers(const Intervals& intervals, std::size_t k) {
  std::vector<Intervals> covers;
  for (std::size_t open = 1; open < std::size_t{1} << intervals.size(); open += 2) {
    Intervals cover;
    for (std::size_t i = 0; i < intervals.size(); ++i) {
      if ((open >> i & 1U) != 0) {
        cover.push_back(intervals[i]);
      } else {
        cover.back() = Interval::approximate(cover.back().low(), intervals[i].high());
      }
    }
    if (cover.size() <= k) covers.push_back(cover);
  }
  return covers;
}

Intervals seeded_intervals(Random& random) {
  Intervals intervals(1 + random.below(9));
  std::uint32_t next = 0;
  for (Interval& each : intervals) {
    const auto low = next + static_cast<std::uint32_t>(random.below(6));
    const auto high = low + static_cast<std::uint32_t>(random.below(9));
    each = random.below(3) == 0 ? Interval::approximate(low, high) : Interval{low, high};
    next = high + 2;
  }
  return intervals;
}

TEST_CASE("the optimal cover costs what the best of all covers does, and the greedy one no less") {
  Covers cover;
  Random random(1);
  int greedy_losses = 0;
  for (int round = 0; round < 3000; ++round) {
    const Intervals intervals = seeded_intervals(random);
    const std::size_t k = 1 + random.below(6);
    const auto all = all_covers(intervals, k);
    std::uint32_t least = ~0U;
    for (const Intervals& each : all) least = std::min(least, cost(each));

    const Intervals optimal = cover(intervals, k, Coverer::Strategy::optimal);
    const Intervals greedy = cover(intervals, k, Coverer::Strategy::greedy);
    REQUIRE(std::count(all.begin(), all.end(), optimal) == 1);
    REQUIRE(std::count(all.begin(), all.end(), greedy) == 1);
    REQUIRE(cost(optimal) == least);
    if (k <= 2) REQUIRE(cost(greedy) == least);
    greedy_losses += cost(greedy) > least ? 1 : 0;
  }
  CHECK(greedy_losses > 0);
}

// The paper's recurrence prices closing the second gap at 3, and so closes it. The true cost is 6.
TEST_CASE("closing a gap costs the exact interval before it too") {
  CHECK(Covers()({{1, 1}, {3, 5}, {7, 8}}, 2, Coverer::Strategy::optimal) ==
        Intervals{Interval::approximate(1, 5), {7, 8}});
}

}  // namespace
}  // namespace reach::test
