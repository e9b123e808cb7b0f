#pragma once

#include <memory>

#include "graph/relation_table.hpp"
#include "methods/answerer.hpp"
#include "view/condensation.hpp"
#include "view/lazy.hpp"

namespace reach {

/// Substitutes for the labels and the stored cycles of a set of relations that has neither. The
/// labels of a superset, `wider`, refute most pairs, and prune the search for the other pairs.
class SearchedSet final : public Answerer, Cycles {
 public:
  /// `wider_is_acyclic` says that in the superset's graph each vertex is its own component. All
  /// arguments but `set` must outlive this object.
  SearchedSet(const StoredGraph& whole, const RelationTable& relations, const RelationSet& set,
              const Answerer& wider, bool wider_is_acyclic);

  [[nodiscard]] const StoredGraph& graph() const { return *graph_; }
  [[nodiscard]] const format::Header& counts() const { return condensed().counts; }

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override;
  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override;
  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override;
  [[nodiscard]] Component component(Vertex vertex) const override;
  [[nodiscard]] std::vector<Info::Part> parts() const override { return wider_.parts(); }
  void describe(Vertex vertex, Description& out) const override { wider_.describe(vertex, out); }
  void check() const override {}

 private:
  [[nodiscard]] const Condensation& condensed() const;
  [[nodiscard]] Explanation search(Pair pair) const;

  [[nodiscard]] const format::graph::Shape& shape() const override { return condensed().shape; }
  std::span<const Vertex> members(Vertex vertex, std::vector<Vertex>& buffer) const override;
  [[nodiscard]] std::size_t count() const override { return condensed().cyclic.size(); }
  std::span<const Vertex> at(std::size_t place, std::vector<Vertex>& buffer) const override;
  [[nodiscard]] Info::Shape::Component summary(std::size_t place) const override;

  const Answerer& wider_;
  bool wider_is_acyclic_;
  std::unique_ptr<StoredGraph> graph_;
  Lazy<Condensation> condensed_;
};

}  // namespace reach
