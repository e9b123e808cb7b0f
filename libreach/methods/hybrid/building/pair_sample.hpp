#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/hybrid/building/word_layout.hpp"

namespace reach::hybrid {

/// Pairs of sampled nodes. Each pair represents the share `weight` of all pairs of its kind.
struct WeightedPairs {
  /// Indexes into `NodeSample::nodes`.
  std::vector<std::pair<std::uint16_t, std::uint16_t>> pairs;
  double weight = 0;
};

/// The data from which fields are chosen: a few thousand profiles, and the extremes of each number.
/// Takes one pass over the profiles, and under 2 MiB.
class NodeSample {
 public:
  NodeSample(Workspace& workspace, const Profiles& profiles);

  [[nodiscard]] std::span<const Profile> nodes() const { return nodes_; }

  /// The feature that keeps a number of this kind at full width.
  [[nodiscard]] Feature whole(Field::Kind kind, Direction side) const;
  /// The same for the forward count of a landmark path. Its width is 0 if there is no such path.
  [[nodiscard]] Feature whole_path(unsigned path) const;

  /// Uniformly sampled pairs that `words` leave open and that no landmark candidate joins. Few of
  /// these pairs have a path.
  [[nodiscard]] WeightedPairs uniform_pairs(std::span<const WordLayout> words) const;

  /// Sampled pairs that `words` leave open and that have a path through a landmark candidate.
  [[nodiscard]] WeightedPairs joined_pairs(std::span<const WordLayout> words) const;

 private:
  /// A range of `nodes_`, drawn uniformly from `population` nodes.
  struct Stratum {
    std::size_t first = 0;
    std::size_t size = 0;
    double population = 0;
  };

  [[nodiscard]] WeightedPairs draw(const Stratum& from, const Stratum& to, bool joined,
                                   std::span<const WordLayout> words) const;

  std::vector<Profile> nodes_;
  Stratum all_;
  /// For each direction, the nodes that reach some landmark candidate.
  BothWays<Stratum> reaching_;
  double reachable_pairs_ = 0;
  Profile least_{};
  Profile most_{};
};

}  // namespace reach::hybrid
