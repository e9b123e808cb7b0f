// Yes or no, from the labels of a base and the changes of a layer.
//
// Any path consists of added edges and of *stretches* of the base between them. The labels say
// which stretches the base has, so a search over the added edges alone finds a path if there is
// one. A stretch is *intact* if no removed edge lies between its ends. So a pair is refuted if that
// search fails, and proved if it finds a path of intact stretches. Other pairs search the changed
// graph.
//
// Both tests compare a vertex with one end of every change. The first words of those ends are kept
// side by side, and refute most of them in a nanosecond or less. New commits in a history add no
// edge from an old vertex, so a pair of old vertices has no end to compare.
#pragma once

#include <cstdint>
#include <vector>

#include "view/layer.hpp"
#include "view/searched_set.hpp"

namespace reach {

/// As an Answerer, this never refutes a pair that has a path, and so can prune a search.
class LayeredLabels final : public Answerer {
 public:
  struct Ruling {
    enum Kind : std::uint8_t { refuted, open, proved };

    Kind kind = open;
    std::uint64_t work = 0;  ///< In comparisons of words.
  };

  /// Follows the relations in `chosen`, or all edges if it is null. `base` is the layer's base,
  /// restricted to the same relations. `layer` and `base` must outlive this object.
  LayeredLabels(const Layer& layer, const Index::State& base, const RelationSet* chosen);

  [[nodiscard]] const Index::State& base() const { return base_; }
  /// Whether the base's components and their order hold, with each vertex its own component.
  [[nodiscard]] bool stays_acyclic() const;
  /// Whether typical queries take many times as long as on the base. Samples a few pairs.
  [[nodiscard]] bool is_slow() const;

  /// Whether the labels of the base allow a path, for any vertices of the layer.
  [[nodiscard]] bool in_base(Pair pair) const;
  void in_base(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const;
  [[nodiscard]] Ruling rule(Pair pair, bool is_in_base) const;

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    return explain(from, to).reachable;
  }
  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override;
  [[nodiscard]] Component component(Vertex vertex) const override {
    return labels_.component(vertex);
  }
  [[nodiscard]] std::vector<Info::Part> parts() const override { return labels_.parts(); }
  void describe(Vertex vertex, Description& out) const override {
    if (layer_.is_old(vertex)) labels_.describe(vertex, out);
  }
  void check() const override {}

 private:
  /// Old vertices at which changes start in one direction, with their words for that direction.
  struct Ends {
    std::vector<Vertex> vertices;
    std::vector<std::uint64_t> words;
  };

  [[nodiscard]] std::uint64_t word(Vertex vertex, Direction side) const;
  template <class Visit>
  void for_each_unrefuted(const Ends& ends, Vertex here, Direction side, const Visit& visit) const;
  /// Adds the work of comparing a vertex with `ends`, and returns whether that work is worth doing.
  [[nodiscard]] bool affords(const Ends& ends, Ruling& ruling) const;
  [[nodiscard]] bool is_intact(Pair stretch, Ruling& ruling) const;
  [[nodiscard]] Ruling through_added_edges(Pair pair) const;
  [[nodiscard]] Ruling follow_added_edges(Pair pair, Direction side, Ruling ruling) const;

  const Layer& layer_;
  const Index::State& base_;
  const Answerer& labels_;
  detail::FirstWords first_;
  BothWays<std::vector<Pair>> added_;  ///< Sorted, each from the end that a search comes to first.
  BothWays<Ends> added_ends_;          ///< Distinct.
  BothWays<Ends> removed_ends_;        ///< The sources and the targets, edge by edge.
};

/// The answers for a layer: from its labels where they decide, and otherwise from a search.
class LayeredAnswerer final : public SearchedSet {
 public:
  /// `make_graph` returns null if the base is lean, when the labels decide every pair.
  LayeredAnswerer(const LayeredLabels& labels, const GraphMaker& make_graph)
      : SearchedSet(labels, labels.stays_acyclic(), make_graph), labels_(labels) {}

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    return explain(from, to).reachable;
  }
  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override;
  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override;
  [[nodiscard]] Component component(Vertex vertex) const override;

 private:
  [[nodiscard]] Explanation answer(Pair pair, bool is_in_base) const;

  const LayeredLabels& labels_;
};

}  // namespace reach
