#pragma once

#include <span>
#include <vector>

#include "methods/hybrid/building/pair_sample.hpp"

namespace reach::hybrid {

/// Chooses the fields of the words, each as wide as it pays for on a sample of pairs.
class FieldSelector {
 public:
  FieldSelector(Workspace& workspace, const Profiles& profiles, unsigned most_landmarks)
      : threads_(workspace.threads),
        profiles_(profiles),
        sample_(workspace, profiles),
        most_landmarks_(most_landmarks) {}

  /// For interval lists: the first word has both bounds of that direction, whole. There is a far
  /// word only if `may_add` and the first has no room for the basic fields: seeds, supportive
  /// vertices and a level.
  [[nodiscard]] std::vector<WordLayout> for_intervals(Direction direction, bool may_add) const;

  /// For hub labels: the first word has the order, whole.
  [[nodiscard]] std::vector<WordLayout> for_hubs() const;

  /// The same with all the far words, or nothing if they would decide too few pairs.
  [[nodiscard]] std::vector<WordLayout> for_hubs_with_far_words() const;

 private:
  class Word;

  ThreadPool& threads_;
  const Profiles& profiles_;
  NodeSample sample_;
  unsigned most_landmarks_;
};

}  // namespace reach::hybrid
