#pragma once

#include <span>
#include <vector>

#include "graph/visited_set.hpp"
#include "questions/exploration.hpp"

namespace reach {

/// Keeps, in order, the `vertices` that no vertex of the list in another component reaches in
/// `direction`. Paths and components are those of the graph without the avoided vertices.
void keep_nearest(Exploration& exploration, std::vector<Vertex>& vertices, Direction direction);

/// The members of `set` that no member in another component reaches. Nothing may be avoided.
SpanSet first_members(Exploration& exploration, const SpanSet& set, Direction direction);

/// Some of the vertices that all of `given` reach. They reach all the other such vertices. `given`
/// must not be empty, and must have no avoided vertex.
std::vector<Vertex> first_in_common(Exploration& exploration, std::span<const Vertex> given,
                                    Direction direction);

/// The set of the components that contain some given vertices.
class ComponentSet {
 public:
  ComponentSet(const Index::State& state, std::span<const Vertex> vertices)
      : method_(*state.method), numbers_(state.components()) {
    for (const Vertex vertex : vertices) numbers_.insert(number_of(vertex));
  }

  void keep_members(std::vector<Vertex>& vertices) const {
    std::erase_if(vertices, [&](Vertex vertex) { return !numbers_.contains(number_of(vertex)); });
  }

 private:
  [[nodiscard]] Vertex number_of(Vertex vertex) const {
    return Vertex{raw(method_.component(vertex))};
  }

  const Answerer& method_;
  VisitedSet numbers_;
};

}  // namespace reach
