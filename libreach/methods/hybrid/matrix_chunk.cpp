// Short plain loops fetch, as in first_tier.cpp, and vectors do the rest. Highway compiles this
// file once for each instruction set.
#include "methods/hybrid/matrix_chunk.hpp"

#include "base/ids.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/hybrid/matrix_chunk.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::hybrid::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<std::uint32_t, MatrixChunk::step>;

/// Returns the highest place.
std::uint32_t place_words(MatrixChunk& chunk, std::size_t count) {
  const Tag tag;
  auto highest = hn::Zero(tag);
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    hn::Vec<Tag> start, extent;  // `skipped` is the low half of the extent, and `words` the high.
    hn::LoadInterleaved2(tag, &chunk.rows[i].start, start, extent);
    const auto within = hn::Sub(hn::ShiftRight<5>(hn::Load(tag, &chunk.columns[i])),
                                hn::And(extent, hn::Set(tag, 0xFFFF)));
    const auto place =
        hn::IfThenElseZero(hn::Lt(within, hn::ShiftRight<16>(extent)), hn::Add(start, within));
    highest = hn::Max(highest, place);
    hn::Store(place, tag, &chunk.words[i]);
  }
  return hn::GetLane(hn::MaxOfLanes(tag, highest));
}

void pick_bits(const MatrixChunk& chunk, std::span<const Pair> pairs, std::uint8_t* answers) {
  const Tag tag;
  const hn::RebindToSigned<Tag> signed_tag;
  const hn::Rebind<std::uint8_t, Tag> byte_tag;
  const auto one = hn::Set(tag, 1);
  for (std::size_t i = 0; i < pairs.size(); i += hn::Lanes(tag)) {
    hn::Vec<Tag> from, to;
    hn::LoadInterleaved2(tag, reinterpret_cast<const std::uint32_t*>(&pairs[i]), from, to);
    const auto shift = hn::And(hn::Load(tag, &chunk.columns[i]), hn::Set(tag, 31));
    const auto bit = hn::And(hn::Shr(hn::Load(tag, &chunk.words[i]), shift), one);
    const auto answer = hn::IfThenElse(hn::Eq(from, to), one, bit);
    hn::StoreU(hn::DemoteTo(byte_tag, hn::BitCast(signed_tag, answer)), byte_tag, answers + i);
  }
}

}  // namespace reach::hybrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach::hybrid {

HWY_EXPORT(place_words);
HWY_EXPORT(pick_bits);

bool MatrixChunk::run(const MatrixView& matrix, std::span<const Pair> pairs,
                      std::uint8_t* answers) {
  const std::size_t count = pairs.size();
#pragma GCC unroll 8
  for (std::size_t i = 0; i < count; ++i) {
    rows[i] = matrix.rows[raw(pairs[i].from)];
    columns[i] = matrix.columns[raw(pairs[i].to)];
  }
  if (HWY_DYNAMIC_DISPATCH(place_words)(*this, count) >= matrix.words.size()) return false;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < count; ++i) words[i] = matrix.words[words[i]];
  HWY_DYNAMIC_DISPATCH(pick_bits)(*this, pairs, answers);
  return true;
}

}  // namespace reach::hybrid
#endif
