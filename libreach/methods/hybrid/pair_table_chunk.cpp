// Each step reads one bucket and asks for the one that it will read 64 steps later. Highway
// compiles this file once for each instruction set.
#include "methods/hybrid/pair_table_chunk.hpp"

#include <algorithm>
#include <array>

#include "base/ids.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/hybrid/pair_table_chunk.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::hybrid::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using format::hybrid::Bucket;
using format::hybrid::Cell;
using format::hybrid::PairHash;

HWY_INLINE Cell judge(const Bucket& bucket, std::uint32_t tag) {
  const hn::CappedTag<std::uint32_t, 16> lanes;
  const auto wanted = hn::Set(lanes, tag);
  auto equal = hn::Eq(hn::Load(lanes, bucket.tags.data()), wanted);
  for (std::size_t i = hn::Lanes(lanes); i < bucket.tags.size(); i += hn::Lanes(lanes)) {
    equal = hn::Or(equal, hn::Eq(hn::Load(lanes, &bucket.tags[i]), wanted));
  }
  const unsigned found = hn::AllFalse(lanes, equal) ? 0 : 1;
  if (bucket.full() && found == 0) [[unlikely]] {
    return Cell::open;
  }
  return static_cast<Cell>(found);
}

void look_up(const Bucket* buckets, const PairHash hash, std::span<const Pair> pairs,
             Cell* verdicts) {
  constexpr std::size_t lead = 64;
  std::array<const Bucket*, lead> lines;
  std::array<std::uint32_t, lead> tags;
  const auto ask = [&](std::size_t slot, Pair pair) {
    const auto [bucket, tag] = hash(raw(pair.from), raw(pair.to));
    lines[slot] = &buckets[bucket];
    tags[slot] = tag;
    __builtin_prefetch(lines[slot]);
  };
  for (std::size_t i = 0; i < std::min(lead, pairs.size()); ++i) ask(i, pairs[i]);
  std::size_t done = 0;
  for (; done + 2 * lead <= pairs.size(); done += lead) {
    for (std::size_t i = 0; i < lead; ++i) {
      verdicts[done + i] = judge(*lines[i], tags[i]);
      ask(i, pairs[done + lead + i]);
    }
  }
  for (; done < pairs.size(); ++done) {
    verdicts[done] = judge(*lines[done % lead], tags[done % lead]);
    if (done + lead < pairs.size()) ask(done % lead, pairs[done + lead]);
  }
}

}  // namespace reach::hybrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach::hybrid {

HWY_EXPORT(look_up);

void look_up_pairs(const format::hybrid::Bucket* buckets, format::hybrid::PairHash hash,
                   std::span<const Pair> pairs, format::hybrid::Cell* verdicts) {
  HWY_DYNAMIC_DISPATCH(look_up)(buckets, hash, pairs, verdicts);
}

}  // namespace reach::hybrid
#endif
