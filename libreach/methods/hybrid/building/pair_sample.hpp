#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/hybrid/building/word_layout.hpp"

namespace reach::hybrid {

/// Pairs of sampled nodes, each of which stands for a share `weight` of all pairs of its kind.
struct WeightedPairs {
  std::vector<std::pair<std::uint16_t, std::uint16_t>> pairs;  ///< Places in `NodeSample::nodes`.
  double weight = 0;
};

/// What one pass over the profiles keeps, to choose the fields by: a few thousand of them, and the
/// extremes of each number. Takes under 2 MiB.
class NodeSample {
 public:
  NodeSample(Workspace& workspace, const Profiles& profiles);

  [[nodiscard]] std::span<const Profile> nodes() const { return nodes_; }

  /// The feature that keeps a number of that kind whole.
  [[nodiscard]] Feature whole(Field::Kind kind, Direction side) const;

  /// Uniform pairs that `words` leave open. Few of those have a path.
  [[nodiscard]] WeightedPairs uniform_pairs(std::span<const WordLayout> words) const;

  /// Pairs with a path through a candidate for a landmark, that `words` leave open.
  [[nodiscard]] WeightedPairs joined_pairs(std::span<const WordLayout> words) const;

 private:
  /// Some of `nodes_`, drawn uniformly from `population`.
  struct Stratum {
    std::size_t first = 0;
    std::size_t size = 0;
    double population = 0;
  };

  [[nodiscard]] WeightedPairs draw(const Stratum& from, const Stratum& to, bool joined,
                                   std::span<const WordLayout> words) const;

  std::vector<Profile> nodes_;
  Stratum all_;
  BothWays<Stratum> reaching_;  ///< Nodes that reach some candidate that way.
  double reachable_pairs_ = 0;
  Profile least_{};
  Profile most_{};
};

}  // namespace reach::hybrid
