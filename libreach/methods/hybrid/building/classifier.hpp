// Sorting vertices into the screen's classes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/ids.hpp"
#include "base/random.hpp"
#include "format/hybrid.hpp"

namespace reach::hybrid {

/// What a component reaches one way, as far as the screen looks.
struct Trait {
  std::uint32_t landmarks;  ///< The near ones.
  std::uint32_t level;
};
using Traits = BothWays<Trait>;

/// Bounds on the traits of some components. Those of none decide every pair.
struct Box {
  BothWays<Trait> least{{~0U, ~0U}, {~0U, ~0U}};  ///< The landmarks that all have.
  BothWays<Trait> most{};                         ///< Those that any has.

  Box() = default;
  explicit Box(const Traits& traits) : least(traits), most(traits) {}

  void include(const Box& other) {
    for (const Direction side : directions) {
      least[side] = lower(least[side], other.least[side]);
      most[side] = higher(most[side], other.most[side]);
    }
  }

  /// Leaves what lies in both.
  void narrow(const Box& other) {
    for (const Direction side : directions) {
      least[side] = higher(least[side], other.least[side]);
      most[side] = lower(most[side], other.most[side]);
    }
  }

 private:
  static Trait lower(Trait a, Trait b) {
    return {a.landmarks & b.landmarks, std::min(a.level, b.level)};
  }
  static Trait higher(Trait a, Trait b) {
    return {a.landmarks | b.landmarks, std::max(a.level, b.level)};
  }
};

/// What holds for every pair of different components from the two boxes.
inline format::hybrid::Cell judge(const Box& from, const Box& to) {
  using format::hybrid::Cell;
  const auto falls_short = [](Trait start, Trait end) {
    return (end.landmarks & ~start.landmarks) != 0 || start.level <= end.level;
  };
  if ((from.least.forward.landmarks & to.least.backward.landmarks) != 0) return Cell::yes;
  return falls_short(from.most.forward, to.least.forward) ||
                 falls_short(to.most.backward, from.least.backward)
             ? Cell::no
             : Cell::open;
}

/// Bounds on the traits of all components that have one landmark, or that lack it. Whatever reaches
/// a landmark, for one, reaches all that the landmark does.
class Census {
 public:
  void observe(const Traits& traits) {
    Group& group = groups_[scramble(key(traits)) % groups_.size()];
    if (group.key != key(traits)) enter(std::exchange(group, {key(traits), {}}));
    group.box.include(Box(traits));
  }

  /// After the last component.
  void close();

  [[nodiscard]] const Box& of(Direction side, unsigned landmark, bool has_it) const {
    return boxes_[side][landmark][has_it ? 1 : 0];
  }

 private:
  /// Components with the same landmarks, which are entered together.
  struct Group {
    std::uint32_t key = 0;
    Box box;
  };

  static std::uint32_t key(const Traits& traits) {
    return traits.forward.landmarks << 16U | traits.backward.landmarks;
  }
  void enter(const Group& group);

  std::vector<Group> groups_{4096};
  BothWays<std::array<std::array<Box, 2>, format::hybrid::near_landmarks>> boxes_;
};

/// A decision tree with a leaf for each class.
class Classifier {
 public:
  /// Asks whether a component has a landmark or, with none named, at least a level.
  struct Question {
    Direction side;
    Trait wanted;

    [[nodiscard]] bool holds(const Traits& traits) const {
      return ((wanted.landmarks & ~traits[side].landmarks) |
              static_cast<std::uint32_t>(traits[side].level < wanted.level)) == 0;
    }
  };

  /// Grows the tree whose classes decide most of `pairs`, each given as its two ends.
  Classifier(std::span<const BothWays<Traits>> pairs, const Census& census);

  [[nodiscard]] std::uint8_t class_of(const Traits& traits) const {
    const Node* node = nodes_.data();
    while (node->children != 0) node = &nodes_[node->children + node->question.holds(traits)];
    return node->leaf;
  }

 private:
  struct Node {
    Question question{};
    std::uint16_t children = 0;  ///< The one for no, and after it the one for yes.
    std::uint8_t leaf = 0;
  };

  std::vector<Node> nodes_{Node{}};
};

}  // namespace reach::hybrid
