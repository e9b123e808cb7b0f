#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "condense/preorder.hpp"
#include "methods/hybrid/building/landmark_paths.hpp"
#include "methods/hybrid/building/reach_estimate.hpp"

namespace reach::hybrid {

inline constexpr unsigned max_candidates = 96;
inline constexpr unsigned bloom_bits = 96;

/// A summary of all nodes that a node reaches in one direction, itself included.
struct Summary {
  /// A bit for each landmark candidate, followed by the bits of the Bloom filters.
  std::array<std::uint64_t, (max_candidates + bloom_bits) / 64> bits{};
  std::uint32_t low = ~0U;  ///< The least position.
  std::uint32_t high = 0;

  [[nodiscard]] bool has(unsigned bit) const { return (bits[bit / 64] >> bit % 64 & 1U) != 0; }
  void set(unsigned bit) { bits[bit / 64] |= std::uint64_t{1} << bit % 64; }

  /// Whether the two summaries have a landmark candidate in common.
  [[nodiscard]] bool shares_candidate(const Summary& other) const {
    return ((bits[0] & other.bits[0]) | static_cast<std::uint32_t>(bits[1] & other.bits[1])) != 0;
  }

  void merge(const Summary& other) {
    for (std::size_t i = 0; i < bits.size(); ++i) bits[i] |= other.bits[i];
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
};

/// All the values of a node from which the fields of its words can be made.
struct Profile {
  std::uint32_t node;
  BothWays<std::uint32_t> level;
  BothWays<Summary> summary;
  BothWays<PathCounts> paths;
};

/// The profiles of all nodes, computed by two sweeps in each direction. The Dag must outlive them.
struct Profiles {
  Profiles(Workspace& workspace, const Dag& dag, const Positions& positions);

  [[nodiscard]] std::uint64_t size() const { return levels.forward.records.size(); }

  [[nodiscard]] bool has_paths() const { return !paths.forward.records.empty(); }

  template <class Visit>
  void for_each(Slice nodes, const Visit& visit) const {
    auto level = both_ways([&](Direction side) { return levels[side].read(nodes); });
    auto summary = both_ways([&](Direction side) { return summaries[side].read(nodes); });
    auto counts =
        both_ways([&](Direction side) { return paths[side].read(has_paths() ? nodes : Slice{}); });
    for (auto node = static_cast<std::uint32_t>(nodes.first); !level.forward.empty(); ++node) {
      visit(Profile{node,
                    {level.forward.take(), level.backward.take()},
                    {summary.forward.take(), summary.backward.take()},
                    has_paths()
                        ? BothWays<PathCounts>{counts.forward.take(), counts.backward.take()}
                        : BothWays<PathCounts>{}});
    }
  }

  ReachEstimates reach;
  const BothWays<ComponentValues<std::uint32_t>>& levels;
  std::vector<Component> candidates;  ///< The seeds, and then the supportive vertices.
  std::size_t seeds = 0;
  BothWays<ComponentValues<Summary>> summaries;
  /// The caller may set these. If the streams are empty, all counts are 0.
  BothWays<ComponentValues<PathCounts>> paths;
};

}  // namespace reach::hybrid
