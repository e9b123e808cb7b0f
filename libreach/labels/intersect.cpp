// The longer list is loaded a vector at a time, and each number of the shorter list is compared
// with the one vector that could hold it. Highway compiles this file once for each instruction set.
#include "labels/intersect.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "labels/intersect.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
HWY_INLINE bool intersect_lists(std::span<const T> longer, std::span<const T> shorter) {
  const hn::CappedTag<T, intersect_slack / sizeof(T)> tag;
  const std::size_t lanes = hn::Lanes(tag);
  std::size_t left = shorter.size();
  for (std::size_t end = longer.size(); end > 0 && left > 0;) {
    const std::size_t count = std::min(lanes, end);
    const auto block = hn::LoadU(tag, longer.data() + end - lanes);
    end -= count;
    auto found = hn::FirstN(tag, 0);
    for (const T least = longer[end]; left > 0 && shorter[left - 1] >= least; --left) {
      found = hn::Or(found, hn::Eq(block, hn::Set(tag, shorter[left - 1])));
    }
    if (!hn::AllFalse(tag, hn::AndNot(hn::FirstN(tag, lanes - count), found))) return true;
  }
  return false;
}

bool intersect16(std::span<const std::uint16_t> a, std::span<const std::uint16_t> b) {
  return intersect_lists(a.size() < b.size() ? b : a, a.size() < b.size() ? a : b);
}

bool intersect32(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b) {
  return intersect_lists(a.size() < b.size() ? b : a, a.size() < b.size() ? a : b);
}

}  // namespace reach::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach {

HWY_EXPORT(intersect16);
HWY_EXPORT(intersect32);

bool intersect(std::span<const std::uint16_t> a, std::span<const std::uint16_t> b) {
  return HWY_DYNAMIC_DISPATCH(intersect16)(a, b);
}

bool intersect(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b) {
  return HWY_DYNAMIC_DISPATCH(intersect32)(a, b);
}

}  // namespace reach
#endif
