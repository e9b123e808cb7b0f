// Highway compiles this file once for each instruction set. The plain twin is detail::WordTest.
#include "methods/hybrid/batch.hpp"

#include <algorithm>
#include <bit>

#include "base/ids.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/hybrid/batch.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::hybrid::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Sets the answers of up to 64 pairs, and returns a bit for each that is still open.
HWY_INLINE std::uint64_t test_group(const detail::WordTest& test, const std::uint64_t* from_words,
                                    const std::uint64_t* to_words,
                                    std::span<std::uint8_t> answers) {
  std::size_t i = 0;
  std::uint64_t open = 0;
  const auto pass = [&](auto tag) HWY_ATTR {
    const hn::Rebind<std::uint8_t, decltype(tag)> byte_tag;
    const auto all = [&](std::uint64_t value) HWY_ATTR { return hn::Set(tag, value); };
    for (; i + hn::Lanes(tag) <= answers.size(); i += hn::Lanes(tag)) {
      const auto from = hn::LoadU(tag, from_words + i);
      const auto to = hn::LoadU(tag, to_words + i);
      const auto borrows = hn::Xor(hn::Sub(from, to), hn::Xor(from, to));
      const auto possible = hn::Eq(hn::And(borrows, all(test.field_ends)), all(0));
      const auto unreached = hn::ShiftRightSame(to, static_cast<int>(test.landmark_count));
      const auto proof =
          hn::Or3(hn::AndNot(unreached, hn::And(from, all(test.landmarks))),
                  hn::And(from, all(test.exact_from)), hn::And(to, all(test.exact_to)));
      hn::StoreU(hn::TruncateTo(byte_tag, hn::IfThenElseZero(possible, all(1))), byte_tag,
                 &answers[i]);
      std::array<std::uint8_t, 8> bits;
      hn::StoreMaskBits(tag, hn::And(possible, hn::Eq(proof, all(0))), bits.data());
      open |= std::uint64_t{bits[0]} << i;
    }
  };
  pass(hn::CappedTag<std::uint64_t, 8>());
  pass(hn::CappedTag<std::uint64_t, 1>());
  return open;
}

/// Returns how many places of open pairs it has stored. Whatever their pattern, about one branch in
/// 64 pairs is mispredicted.
std::size_t test_words(const detail::WordTest test, const std::uint64_t* from,
                       const std::uint64_t* to, std::span<std::uint8_t> answers,
                       std::uint16_t* places) {
  std::size_t open_count = 0;
  for (std::size_t i = 0; i < answers.size(); i += 64) {
    const auto group = answers.subspan(i, std::min<std::size_t>(64, answers.size() - i));
    for (auto open = test_group(test, &from[i], &to[i], group); open != 0; open &= open - 1) {
      places[open_count++] = static_cast<std::uint16_t>(i + std::countr_zero(open));
    }
  }
  return open_count;
}

}  // namespace reach::hybrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach::hybrid {

HWY_EXPORT(test_words);

Batch::Batch(const detail::FirstWords& first, std::span<const Pair> pairs, std::uint8_t* answers)
    : pairs_(pairs.data()), answers_(answers) {
  // This loop is so short that a hundred of its cache misses overlap. A gather is slower.
  alignas(64) std::array<std::uint64_t, most_pairs> from;
  alignas(64) std::array<std::uint64_t, most_pairs> to;
  const std::uint64_t* const words = first.words;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    from[i] = words[raw(pairs[i].from)];
    to[i] = words[raw(pairs[i].to)];
  }
  open_count_ = HWY_DYNAMIC_DISPATCH(test_words)(first.test, from.data(), to.data(),
                                                 {answers, pairs.size()}, places_.data());
}

}  // namespace reach::hybrid
#endif
