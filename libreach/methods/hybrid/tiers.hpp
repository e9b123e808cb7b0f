// The tests that decide a pair from two records alone. None of them branches.
#pragma once

#include <cstdint>

#include "format/hybrid.hpp"

namespace reach::hybrid {

using format::hybrid::Bloom;
using format::hybrid::ComponentRecord;
using format::hybrid::Side;
using format::hybrid::Signature;
using format::hybrid::VertexRecord;

/// Evidence is a word that is not zero. A sound file never has it for both answers.
using Evidence = std::uint64_t;

constexpr Evidence when(bool condition) { return static_cast<Evidence>(condition); }

struct Verdict {
  bool yes;
  bool decided;
};

constexpr Verdict verdict(Evidence yes, Evidence no) { return {yes != 0, (yes | no) != 0}; }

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

/// Within one component the evidence for no means nothing, and the evidence for yes wins.
constexpr Verdict judge(VertexRecord from, VertexRecord to) {
  return verdict(
      when(from.component == to.component) | share_landmark(from, to),
      when(from.component > to.component) | dead_end(from, to) | miss_landmark(from, to));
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
  return verdict(share_landmark(from, to) | either_way(from, to, in_subtree),
                 either_way(from, to, too_shallow) | either_way(from, to, out_of_bounds) |
                     either_way(from, to, miss_far_landmark) | either_way(from, to, miss_bloom));
}

// Tier 4.

/// False if no path of the residual graph can lead from one to the other.
constexpr bool may_reach(const Signature& from, const Signature& to) {
  Evidence no = 0;
  for (std::size_t i = 0; i < from.forward.size(); ++i) {
    no |= (to.forward[i] & ~from.forward[i]) | (from.backward[i] & ~to.backward[i]);
  }
  return no == 0;
}

}  // namespace reach::hybrid
