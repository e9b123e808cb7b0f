#pragma once

#include <functional>
#include <memory>

#include "methods/answerer.hpp"
#include "view/condensation.hpp"
#include "view/lazy.hpp"

namespace reach {

/// Substitutes for the labels and the stored cycles of a graph that has neither: a set of relations
/// or a layer. The labels of a superset, `wider`, refute most pairs, and prune the search for the
/// other pairs.
class SearchedSet : public Answerer, Cycles {
 public:
  using GraphMaker = std::function<std::unique_ptr<StoredGraph>(const Cycles&)>;

  /// `wider_is_acyclic` says that in the superset's graph each vertex is its own component. `wider`
  /// must outlive this object.
  SearchedSet(const Answerer& wider, bool wider_is_acyclic, const GraphMaker& make_graph)
      : wider_(wider), wider_is_acyclic_(wider_is_acyclic), graph_(make_graph(*this)) {}

  [[nodiscard]] const StoredGraph* graph() const { return graph_.get(); }
  [[nodiscard]] std::uint64_t components() const {
    return wider_is_acyclic_ ? graph_->vertices() : counts().components;
  }
  [[nodiscard]] const format::Header& counts() const { return condensed().counts; }

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override;
  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override;
  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override;
  [[nodiscard]] Component component(Vertex vertex) const override;
  [[nodiscard]] std::vector<Info::Part> parts() const override { return wider_.parts(); }
  void describe(Vertex vertex, Description& out) const override { wider_.describe(vertex, out); }
  void check() const override {}

 protected:
  [[nodiscard]] Explanation search(Pair pair) const;

 private:
  [[nodiscard]] const Condensation& condensed() const;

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
