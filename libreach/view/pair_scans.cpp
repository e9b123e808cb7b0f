// Highway compiles this file once for each instruction set.
#include "view/pair_scans.hpp"

#include <algorithm>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "view/pair_scans.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

std::uint32_t highest_of(const std::uint32_t* numbers, std::size_t count) {
  const hn::ScalableTag<std::uint32_t> tag;
  auto highest = hn::Zero(tag);
  std::size_t i = 0;
#pragma GCC unroll 4
  for (; i + hn::Lanes(tag) <= count; i += hn::Lanes(tag)) {
    highest = hn::Max(highest, hn::LoadU(tag, numbers + i));
  }
  for (; i < count; ++i) highest = hn::Max(highest, hn::Set(tag, numbers[i]));
  return hn::GetLane(hn::MaxOfLanes(tag, highest));
}

bool find_narrow(DenseIds dense, const std::uint32_t* from, const std::uint32_t* to,
                 std::span<Pair> pairs) {
  // An id below the lowest wraps around, to a rank that no valid 32-bit id has.
  constexpr std::uint64_t all_ids = std::uint64_t{1} << 32U;
  const std::uint64_t ranks = std::min(dense.count, all_ids - std::min(all_ids, dense.lowest));
  std::size_t i = 0;
  const auto pass = [&](auto tag) HWY_ATTR {
    const auto lowest = hn::Set(tag, static_cast<std::uint32_t>(dense.lowest));
    auto highest = hn::Zero(tag);
    for (; i + hn::Lanes(tag) <= pairs.size(); i += hn::Lanes(tag)) {
      const auto starts = hn::Sub(hn::LoadU(tag, from + i), lowest);
      const auto ends = hn::Sub(hn::LoadU(tag, to + i), lowest);
      highest = hn::Max(highest, hn::Max(starts, ends));
      hn::StoreInterleaved2(starts, ends, tag, reinterpret_cast<std::uint32_t*>(&pairs[i]));
    }
    return hn::GetLane(hn::MaxOfLanes(tag, highest)) < ranks;
  };
  return pass(hn::ScalableTag<std::uint32_t>()) && pass(hn::CappedTag<std::uint32_t, 1>());
}

/// A pair is one lane, with `from` in its low half.
bool find_wide(DenseIds dense, const std::uint64_t* from, const std::uint64_t* to,
               std::span<Pair> pairs) {
  std::size_t i = 0;
  const auto pass = [&](auto tag) HWY_ATTR {
    // An invalid rank has a bit above the low 32, or gets one when `slack` is added.
    const auto slack = hn::Set(tag, (std::uint64_t{1} << 32U) - dense.count);
    auto bits = hn::Zero(tag);
    const auto rank = [&](const std::uint64_t* ids) HWY_ATTR {
      const auto some = hn::Sub(hn::LoadU(tag, ids + i), hn::Set(tag, dense.lowest));
      bits = hn::Or3(bits, some, hn::Add(some, slack));
      return some;
    };
    for (; i + hn::Lanes(tag) <= pairs.size(); i += hn::Lanes(tag)) {
      const auto low = rank(from);
      const auto both = hn::Or(low, hn::ShiftLeft<32>(rank(to)));
      hn::StoreU(both, tag, reinterpret_cast<std::uint64_t*>(&pairs[i]));
    }
    return hn::AllTrue(tag, hn::Eq(hn::ShiftRight<32>(bits), hn::Zero(tag)));
  };
  return pass(hn::ScalableTag<std::uint64_t>()) && pass(hn::CappedTag<std::uint64_t, 1>());
}

}  // namespace reach::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach {

HWY_EXPORT(highest_of);
HWY_EXPORT(find_narrow);
HWY_EXPORT(find_wide);

Vertex highest_vertex(std::span<const Pair> pairs) {
  const auto* const ends = reinterpret_cast<const std::uint32_t*>(pairs.data());
  return Vertex{HWY_DYNAMIC_DISPATCH(highest_of)(ends, 2 * pairs.size())};
}

bool DenseIds::find(const std::uint32_t* from, const std::uint32_t* to,
                    std::span<Pair> pairs) const {
  return HWY_DYNAMIC_DISPATCH(find_narrow)(*this, from, to, pairs);
}

bool DenseIds::find(const std::uint64_t* from, const std::uint64_t* to,
                    std::span<Pair> pairs) const {
  return HWY_DYNAMIC_DISPATCH(find_wide)(*this, from, to, pairs);
}

}  // namespace reach
#endif
