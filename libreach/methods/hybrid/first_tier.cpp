// The records are copied in a loop of their own, which is so short that the processor has a hundred
// of its cache misses under way at once. That is quicker than a gather instruction. Highway
// compiles this file once for each instruction set.
#include "methods/hybrid/first_tier.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/hybrid/first_tier.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::hybrid::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void judge_all(FirstTier& tier, std::size_t count) {
  const hn::CappedTag<std::uint32_t, 16> tag;
  const hn::RebindToSigned<decltype(tag)> signed_tag;
  const hn::Rebind<std::uint8_t, decltype(tag)> byte_tag;
  const auto all = [&](std::uint32_t value) { return hn::Set(tag, value); };
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    // The bits have `forward` in their low half and `backward` in their high one.
    hn::Vec<decltype(tag)> from, from_bits, to, to_bits;
    hn::LoadInterleaved2(tag, &tier.from[i].component, from, from_bits);
    hn::LoadInterleaved2(tag, &tier.to[i].component, to, to_bits);
    const auto both = hn::And(from_bits, hn::ShiftRight<16>(to_bits));
    const auto missed = hn::And(hn::Xor(from_bits, to_bits), hn::Xor(from_bits, all(0xFFFF)));
    const auto evidence = hn::Or(hn::Xor(both, all(format::hybrid::has_neighbour)), missed);
    const auto open = hn::And(hn::Eq(evidence, all(0)), hn::Lt(from, to));
    const auto no_sign =
        hn::AndNot(hn::Eq(from, to), hn::Eq(hn::And(both, all(format::hybrid::near_mask)), all(0)));
    const auto verdict = hn::IfThenElse(open, all(static_cast<std::uint32_t>(Cell::open)),
                                        hn::IfThenZeroElse(no_sign, all(1)));
    hn::StoreU(hn::DemoteTo(byte_tag, hn::BitCast(signed_tag, verdict)), byte_tag,
               reinterpret_cast<std::uint8_t*>(&tier.verdicts[i]));
  }
}

}  // namespace reach::hybrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach::hybrid {

HWY_EXPORT(judge_all);

void FirstTier::run(const format::hybrid::VertexRecord* vertices, std::span<const Pair> pairs) {
  std::size_t i = 0;
#pragma GCC unroll 4
  for (; i < pairs.size(); ++i) {
    from[i] = vertices[static_cast<std::uint32_t>(pairs[i].from)];
    to[i] = vertices[static_cast<std::uint32_t>(pairs[i].to)];
  }
  for (; i % 64 != 0; ++i) from[i] = to[i] = {};
  HWY_DYNAMIC_DISPATCH(judge_all)(*this, i);
}

}  // namespace reach::hybrid
#endif
