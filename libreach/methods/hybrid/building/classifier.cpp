// The tree grows greedily, in rounds: each leaf finds its best question, and the best leaves split.
// A pair is decided only once the leaves of both its ends are narrow enough, so a split also earns
// a little for each end that would then decide its pair against the other end's exact traits.
//
// The box of a leaf has only what its questions guarantee. The few sampled ends in a leaf may agree
// on more, but a single vertex that differs would spoil that for the whole class.
#include "methods/hybrid/building/classifier.hpp"

#include <array>
#include <utility>

namespace reach::hybrid {
namespace {

using format::hybrid::Cell;
using Question = Classifier::Question;
using Sample = std::span<const BothWays<Traits>>;

/// A question, and what each answer to it says about a component.
struct Cut {
  Question question;
  std::array<Box, 2> implies;
};

Box everything() {
  Box box;
  std::swap(box.least, box.most);
  return box;
}

std::vector<Cut> landmark_cuts(const Census& census) {
  std::vector<Cut> cuts;
  for (const Direction side : directions) {
    for (unsigned landmark = 0; landmark < format::hybrid::near_landmarks; ++landmark) {
      cuts.push_back({{side, {1U << landmark, 0}},
                      {census.of(side, landmark, false), census.of(side, landmark, true)}});
    }
  }
  return cuts;
}

Cut level_cut(Direction side, std::uint32_t level) {
  Cut cut{{side, {0, level}}, {everything(), everything()}};
  cut.implies[0].most[side].level = level - 1;
  cut.implies[1].least[side].level = level;
  return cut;
}

/// One end of a sampled pair. The forward one is where the path would start.
struct End {
  std::uint32_t pair;
  Direction side;
};

struct Leaf {
  std::uint16_t node = 0;
  Box box = everything();
  std::vector<End> ends;  ///< Of the pairs that are still open.
  Cut best{};
  int gain = 0;
};

class Nursery {
 public:
  Nursery(Sample pairs, const Census& census)
      : pairs_(pairs), cuts_(landmark_cuts(census)), homes_(pairs.size()) {
    leaves_.reserve(format::hybrid::classes);
    Leaf& root = leaves_.emplace_back();
    for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) {
      for (const Direction side : directions) root.ends.push_back({pair, side});
    }
  }

  std::vector<Leaf>& leaves() { return leaves_; }

  /// The leaves to split next.
  std::vector<Leaf*> choose() {
    std::vector<Leaf*> chosen;
    for (Leaf& leaf : leaves_) {
      find_best_cut(leaf);
      if (leaf.gain > 0) chosen.push_back(&leaf);
    }
    std::stable_sort(chosen.begin(), chosen.end(),
                     [](const Leaf* a, const Leaf* b) { return a->gain > b->gain; });
    chosen.resize(std::min(
        {chosen.size(), leaves_.size() / 4 + 1, format::hybrid::classes - leaves_.size()}));
    return chosen;
  }

  /// The leaf keeps the ends that answer no, and a new one gets the others.
  Leaf& split(Leaf& leaf) {
    Leaf& other = leaves_.emplace_back(Leaf{0, leaf.box, {}});
    leaf.box.narrow(leaf.best.implies[0]);
    other.box.narrow(leaf.best.implies[1]);
    std::erase_if(leaf.ends, [&](End end) {
      if (!leaf.best.question.holds(traits(end))) return false;
      other.ends.push_back(end);
      homes_[end.pair][end.side] = leaves_.size() - 1;
      return true;
    });
    return other;
  }

 private:
  [[nodiscard]] const Traits& traits(End end) const { return pairs_[end.pair][end.side]; }

  static bool decides(End end, const Box& own, const Box& other) {
    return (end.side == Direction::forward ? judge(own, other) : judge(other, own)) != Cell::open;
  }
  [[nodiscard]] bool decides(End end, const Box& own) const {
    return decides(end, own, leaves_[homes_[end.pair][opposite(end.side)]].box);
  }

  [[nodiscard]] int worth(End end, const Box& own) const {
    if (!decides(end, own, Box(traits({end.pair, opposite(end.side)})))) return 0;
    return decides(end, own) ? 3 : 1;
  }

  void find_best_cut(Leaf& leaf) const {
    std::erase_if(leaf.ends, [&](End end) { return decides(end, leaf.box); });
    leaf.gain = 0;
    if (leaf.ends.empty()) return;
    int now = 0;
    for (const End end : leaf.ends) now += worth(end, leaf.box);

    const auto consider = [&](const Cut& cut) {
      std::array boxes{leaf.box, leaf.box};
      boxes[0].narrow(cut.implies[0]);
      boxes[1].narrow(cut.implies[1]);
      int gain = -now;
      for (const End end : leaf.ends) gain += worth(end, boxes[cut.question.holds(traits(end))]);
      if (gain <= leaf.gain) return;
      leaf.gain = gain;
      leaf.best = cut;
    };
    for (const Cut& cut : cuts_) {
      const auto [side, wanted] = cut.question;
      const std::uint32_t unknown = leaf.box.most[side].landmarks & ~leaf.box.least[side].landmarks;
      if ((wanted.landmarks & unknown) != 0) consider(cut);
    }
    for (const Direction side : directions) {
      std::vector<std::uint32_t> levels;
      for (const End end : leaf.ends) levels.push_back(traits(end)[side].level);
      std::sort(levels.begin(), levels.end());
      const std::uint32_t median = levels[levels.size() / 2];
      for (const std::uint32_t level :
           {1U, median, median + 1, levels.back() + 1, levels.front()}) {
        if (level > leaf.box.least[side].level) consider(level_cut(side, level));
      }
    }
  }

  Sample pairs_;
  std::vector<Cut> cuts_;
  std::vector<Leaf> leaves_;
  std::vector<BothWays<std::size_t>> homes_;  ///< By pair: the leaves of its ends.
};

}  // namespace

void Census::enter(const Group& group) {
  for (const Direction side : directions) {
    for (unsigned landmark = 0; landmark < boxes_[side].size(); ++landmark) {
      boxes_[side][landmark][group.box.most[side].landmarks >> landmark & 1U].include(group.box);
    }
  }
}

void Census::close() {
  for (const Group& group : groups_) enter(group);
}

Classifier::Classifier(Sample pairs, const Census& census) {
  Nursery nursery(pairs, census);
  for (auto chosen = nursery.choose(); !chosen.empty(); chosen = nursery.choose()) {
    for (Leaf* const leaf : chosen) {
      const auto children = static_cast<std::uint16_t>(nodes_.size());
      nodes_[std::exchange(leaf->node, children)] = {leaf->best.question, children};
      nursery.split(*leaf).node = children + 1;
      nodes_.resize(nodes_.size() + 2);
    }
  }
  std::uint8_t next = 0;
  for (const Leaf& leaf : nursery.leaves()) nodes_[leaf.node].leaf = next++;
}

}  // namespace reach::hybrid
