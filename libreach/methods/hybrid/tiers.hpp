// The tests that decide a pair from two records alone. None of them branches.
#pragma once

#include <bit>
#include <cstdint>

#include "format/hybrid.hpp"

namespace reach::hybrid {

using format::hybrid::Bloom;
using format::hybrid::ComponentRecord;
using format::hybrid::Head;
using format::hybrid::Side;
using format::hybrid::VertexRecord;

/// Evidence is a word that is not zero. A sound file never has it for both answers.
using Evidence = std::uint64_t;

constexpr Evidence when(bool condition) { return static_cast<Evidence>(condition); }

struct Verdict {
  Evidence yes;
  Evidence any;
};

// Tier 1.

constexpr Evidence share_landmark(VertexRecord from, VertexRecord to) {
  return Evidence{from.forward} & to.backward & format::hybrid::near_mask;
}

constexpr Evidence dead_end(VertexRecord from, VertexRecord to) {
  return ~(Evidence{from.forward} & to.backward) & format::hybrid::has_neighbour;
}

/// Whatever `to` reaches, `from` would; whatever reaches `from` would reach `to`.
constexpr Evidence miss_landmark(VertexRecord from, VertexRecord to) {
  return (to.forward & ~Evidence{from.forward}) | (from.backward & ~Evidence{to.backward});
}

/// The tests above and the order of the components, on whole words. The fewer instructions wait for
/// the two records, the more queries the processor overlaps.
constexpr Verdict judge(std::uint64_t from, std::uint64_t to) {
  const auto start = static_cast<std::uint32_t>(from);
  const auto end = static_cast<std::uint32_t>(to);
  const Evidence both = (from >> 32U) & (to >> 48U);
  const Evidence missed = ((from ^ to) & (from ^ (Evidence{0xFFFF} << 32U))) >> 32U;
  return {(both & format::hybrid::near_mask) | when(start == end),
          (both ^ format::hybrid::has_neighbour) | missed | when(start >= end)};
}

constexpr Verdict judge(VertexRecord from, VertexRecord to) {
  return judge(std::bit_cast<std::uint64_t>(from), std::bit_cast<std::uint64_t>(to));
}

// Tier 2, for two different components. `start` is the one that would reach `end` on this side.

constexpr Evidence in_subtree(const Side& start, const Side& end) {
  return when(end.position - start.position < start.subtree);
}
constexpr Evidence too_shallow(const Side& start, const Side& end) {
  return when(start.level <= end.level);
}
constexpr Evidence out_of_bounds(const Side& start, const Side& end) {
  return when(end.low < start.low) | when(end.high > start.high);
}
constexpr Evidence miss_far_landmark(const Side& start, const Side& end) {
  return end.landmarks & ~start.landmarks;
}
constexpr Evidence miss_bloom(const Side& start, const Side& end) {
  return end.bloom & ~start.bloom;
}

template <class Test>
constexpr Evidence either_way(const ComponentRecord& from, const ComponentRecord& to, Test test) {
  return test(from.forward, to.forward) | test(to.backward, from.backward);
}

constexpr Evidence share_landmark(const ComponentRecord& from, const ComponentRecord& to) {
  return from.forward.landmarks & to.backward.landmarks;
}

constexpr Verdict judge(const ComponentRecord& from, const ComponentRecord& to) {
  const Evidence yes = share_landmark(from, to) | either_way(from, to, in_subtree);
  return {yes, yes | either_way(from, to, too_shallow) | either_way(from, to, out_of_bounds) |
                   either_way(from, to, miss_far_landmark) | either_way(from, to, miss_bloom)};
}

// Tier 4.

/// No path of the residual graph leads from `start` to `end`, the way that their signatures look.
constexpr Evidence miss_signature(const Bloom& start, const Bloom& end) {
  Evidence no = 0;
  for (std::size_t i = 0; i < start.size(); ++i) no |= end[i] & ~start[i];
  return no;
}

}  // namespace reach::hybrid
