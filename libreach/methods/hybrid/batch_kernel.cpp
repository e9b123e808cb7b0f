// Highway compiles this file once for each instruction set. detail::WordTest is the scalar version.
#include "methods/hybrid/batch_kernel.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "base/ids.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/hybrid/batch_kernel.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::hybrid::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Sets the answers of a group of pairs, and returns a bit for each pair that is still open. Each
/// lane handles eight consecutive pairs, and collects their answers in its eight bytes.
std::uint64_t test_group(const detail::FirstWords& first, const Pair* pairs,
                         std::uint8_t* answers) {
  const hn::CappedTag<std::uint64_t, 4> tag;
  // A gather instruction is slower than this loop, and so is first copying all words to an array.
  const auto words_of = [&](const Pair* some, Vertex Pair::*end) HWY_ATTR {
    alignas(32) std::array<std::uint64_t, 4> lanes;
    for (std::size_t i = 0; i < hn::Lanes(tag); ++i) lanes[i] = first.words[raw(some[8 * i].*end)];
    return hn::Load(tag, lanes.data());
  };
  const auto push_if_zero = [&](auto bytes, auto value) HWY_ATTR {
    return hn::Sub(hn::ShiftLeft<8>(bytes), hn::VecFromMask(tag, hn::Eq(value, hn::Zero(tag))));
  };
  const auto field_ends = hn::Set(tag, first.test.field_ends);
  const auto proving_from = hn::Set(tag, first.test.proving_from);
  const auto proving_to = hn::Set(tag, first.test.proving_to);
  const auto shift = hn::Set(tag, first.test.shift);

  alignas(32) std::array<std::uint64_t, Batch::group / 8> possible_bytes;
  alignas(32) std::array<std::uint64_t, Batch::group / 8> open_bytes;
  for (std::size_t i = 0; i < open_bytes.size(); i += hn::Lanes(tag)) {
    auto possible = hn::Zero(tag);
    auto unproved = hn::Zero(tag);
    for (std::size_t byte = 8; byte-- > 0;) {
      const auto from = words_of(pairs + 8 * i + byte, &Pair::from);
      const auto to = words_of(pairs + 8 * i + byte, &Pair::to);
      const auto borrows = hn::Xor(hn::Sub(from, to), hn::Xor(from, to));
      const auto joins = hn::AndNot(hn::Shr(to, shift), hn::And(from, proving_from));
      possible = push_if_zero(possible, hn::And(borrows, field_ends));
      unproved = push_if_zero(unproved, hn::OrAnd(joins, to, proving_to));
    }
    hn::Store(possible, tag, &possible_bytes[i]);
    hn::Store(hn::And(possible, unproved), tag, &open_bytes[i]);
  }
  std::memcpy(answers, possible_bytes.data(), Batch::group);

  // The multiplication collects the lowest bit of each of the eight bytes in the highest byte.
  std::uint64_t open = 0;
  for (const std::uint64_t bytes : open_bytes) {
    open = open >> 8U | (bytes * 0x0102'0408'1020'4080 & 0xFF00'0000'0000'0000);
  }
  return open;
}

}  // namespace reach::hybrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach::hybrid {
namespace {

/// This many words exceed a core's private cache, and prefetching one group ahead then pays.
constexpr std::uint32_t many_words = 1U << 18U;

void prefetch_words(const std::uint64_t* words, std::span<const Pair> pairs) {
#pragma GCC unroll 8
  for (const Pair& pair : pairs.first(std::min(pairs.size(), Batch::group))) {
    __builtin_prefetch(&words[raw(pair.from)]);
    __builtin_prefetch(&words[raw(pair.to)]);
  }
}

}  // namespace

HWY_EXPORT(test_group);

Batch::Batch(const detail::FirstWords& first, std::span<const Pair> pairs, std::uint8_t* answers)
    : pairs_(pairs.data()), answers_(answers) {
  const std::size_t count = std::min(pairs.size(), most_pairs);
  std::size_t open_count = 0;
  std::size_t i = 0;
  // Whatever the pattern of the open pairs, about one branch in a group is mispredicted.
  for (; i + group <= count; i += group) {
    if (first.count >= many_words) prefetch_words(first.words, pairs.subspan(i + group));
    std::uint64_t open = HWY_DYNAMIC_DISPATCH(test_group)(first, &pairs[i], answers + i);
    for (; open != 0; open &= open - 1) {
      places_[open_count++] = static_cast<std::uint16_t>(i + std::countr_zero(open));
    }
  }
  for (; i < count; ++i) {
    const std::uint64_t from = first.words[raw(pairs[i].from)];
    const std::uint64_t to = first.words[raw(pairs[i].to)];
    answers[i] = first.test.refutes(from, to) == 0 ? 1 : 0;
    places_[open_count] = static_cast<std::uint16_t>(i);
    open_count += first.test.proves(from, to) == 0 ? answers[i] : 0;
  }
  open_count_ = open_count;
}

}  // namespace reach::hybrid
#endif
