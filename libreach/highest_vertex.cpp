// Highway compiles this file once for each instruction set.
#include "highest_vertex.hpp"

#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "highest_vertex.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace reach::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

std::uint32_t highest_of(const std::uint32_t* numbers, std::size_t count) {
  const hn::ScalableTag<std::uint32_t> tag;
  auto highest = hn::Zero(tag);
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= count; i += hn::Lanes(tag)) {
    highest = hn::Max(highest, hn::LoadU(tag, numbers + i));
  }
  for (; i < count; ++i) highest = hn::Max(highest, hn::Set(tag, numbers[i]));
  return hn::GetLane(hn::MaxOfLanes(tag, highest));
}

}  // namespace reach::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace reach {

HWY_EXPORT(highest_of);

Vertex highest_vertex(std::span<const Pair> pairs) {
  const auto* const ends = reinterpret_cast<const std::uint32_t*>(pairs.data());
  return Vertex{HWY_DYNAMIC_DISPATCH(highest_of)(ends, 2 * pairs.size())};
}

}  // namespace reach
#endif
