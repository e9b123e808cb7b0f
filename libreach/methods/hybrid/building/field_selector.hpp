#pragma once

#include <span>
#include <vector>

#include "methods/hybrid/building/pair_sample.hpp"

namespace reach::hybrid {

/// The words for an index with hub labels.
struct HubWords {
  std::vector<WordLayout> layouts;
  /// So many words have the basic fields and the landmarks that prune the labels. The others are
  /// optional.
  std::size_t required = 1;
  double optional_share = 0;  ///< The share of all pairs that the optional words decide.
  double optional_gain = 0;   ///< The mean share of the still open pairs that one of them decides.
};

/// Chooses the fields of the words and their widths, by how many pairs of a sample they decide.
class FieldSelector {
 public:
  FieldSelector(Workspace& workspace, const Profiles& profiles, unsigned most_landmarks)
      : threads_(workspace.threads),
        profiles_(profiles),
        sample_(workspace, profiles),
        most_landmarks_(most_landmarks) {}

  /// For interval lists: the first word has both bounds of `direction` at full width. There is a
  /// far word only if `may_add` is set and the first word has too few bits left for the basic
  /// fields: seeds, supportive vertices and a level.
  [[nodiscard]] std::vector<WordLayout> for_intervals(Direction direction, bool may_add) const;

  /// For hub labels: a first word, which has the node number at full width, and so many far words.
  [[nodiscard]] HubWords for_hubs(unsigned far_words) const;

 private:
  class Word;

  ThreadPool& threads_;
  const Profiles& profiles_;
  NodeSample sample_;
  unsigned most_landmarks_;
};

}  // namespace reach::hybrid
