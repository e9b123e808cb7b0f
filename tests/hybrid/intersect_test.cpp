#include "labels/intersect.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "base/random.hpp"
#include "support/indexes.hpp"

namespace reach::test {
namespace {

/// An ascending list, after numbers that the kernel may load but must not count.
template <class T>
struct PaddedList {
  static constexpr std::size_t slack = intersect_slack / sizeof(T);

  PaddedList(Random& random, std::size_t length, std::uint64_t gap, T first) {
    while (all.size() < slack) all.push_back(static_cast<T>(first + random.below(4 * gap)));
    for (T next = first; all.size() < slack + length; all.push_back(next)) {
      next = static_cast<T>(next + 1 + random.below(gap));
    }
  }

  [[nodiscard]] std::span<const T> list() const { return std::span(all).subspan(slack); }

  std::vector<T> all;
};

TEST_CASE_TEMPLATE("the vector intersection agrees with the plain one", T, std::uint16_t,
                   std::uint32_t) {
  on_every_instruction_set([] {
    Random random(1);
    int shared = 0;
    for (int round = 0; round < 20'000; ++round) {
      // The values cross the sign bit, since some instruction sets have only signed comparisons.
      const auto first = static_cast<T>(std::numeric_limits<T>::max() / 2 - 500);
      const std::uint64_t gap = 1 + random.below(80);
      const PaddedList<T> a(random, random.below(round % 2 == 0 ? 6 : 100), gap, first);
      const PaddedList<T> b(random, random.below(100), gap, first);
      const bool expected = std::find_first_of(a.list().begin(), a.list().end(), b.list().begin(),
                                               b.list().end()) != a.list().end();
      shared += expected ? 1 : 0;
      if (intersect(a.list(), b.list()) != expected) FAIL("round ", round);
    }
    CHECK((shared > 2000 && shared < 18'000));
  });
}

}  // namespace
}  // namespace reach::test
