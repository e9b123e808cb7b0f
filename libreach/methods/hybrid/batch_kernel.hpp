#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "labels/verdicts.hpp"
#include "reach/detail/word_test.hpp"
#include "reach/vertex.hpp"

namespace reach::hybrid {

/// A few hundred pairs that go through the tests together, one test at a time, so that a test's
/// memory can be prefetched before the test starts. A pair is *open* until a test decides it.
class Batch {
 public:
  static constexpr std::size_t most_pairs = 512;
  static constexpr std::size_t group = 64;  ///< Pairs in one call of the vector kernel.

  /// Takes at most `most_pairs` from the start of `pairs`, and applies the test of the first words.
  Batch(const detail::FirstWords& first, std::span<const Pair> pairs, std::uint8_t* answers);

  template <class Visit>
  void for_each_open(const Visit& visit) const {
    for (const std::uint16_t place : open()) visit(pairs_[place]);
  }

  /// Calls `test(pair, verdict)` for each open pair. Takes no branch on the verdict.
  template <class Test>
  void apply(const Test& test) {
    std::size_t kept = 0;
    for (const std::uint16_t place : open()) {
      labels::PlainVerdict verdict;
      test(pairs_[place], verdict);
      answers_[place] = verdict.explanation().reachable ? 1 : 0;
      places_[kept] = place;
      kept += verdict.decided() ? 0 : 1;
    }
    open_count_ = kept;
  }

  /// The last test: `reaches(pair)` decides every open pair.
  template <class Reaches>
  void finish(const Reaches& reaches) const {
    for (const std::uint16_t place : open()) answers_[place] = reaches(pairs_[place]) ? 1 : 0;
  }

 private:
  [[nodiscard]] std::span<const std::uint16_t> open() const {
    return {places_.data(), open_count_};
  }

  const Pair* pairs_;
  std::uint8_t* answers_;
  std::array<std::uint16_t, most_pairs> places_;
  std::size_t open_count_;
};

}  // namespace reach::hybrid
