#include "view/searched_set.hpp"

#include "view/meeting.hpp"

namespace reach {

Explanation SearchedSet::search(Pair pair) const {
  if (pair.from == pair.to) return {true, "same vertex"};
  const Meeting found = meet(*graph_, wider_, pair, {&pair.from, 1}, {});
  return {!found.path.empty(), "search along the chosen relations", found.visited};
}

bool SearchedSet::reaches(Vertex from, Vertex to) const {
  return wider_.reaches(from, to) && search({from, to}).reachable;
}

void SearchedSet::reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const {
  wider_.reaches_all(pairs, answers);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (answers[i] != 0 && !search(pairs[i]).reachable) answers[i] = 0;
  }
}

Explanation SearchedSet::explain(Vertex from, Vertex to) const {
  const Explanation wide = wider_.explain(from, to);
  if (!wide.reachable) return wide;
  Explanation own = search({from, to});
  own.searched += wide.searched;
  return own;
}

const Condensation& SearchedSet::condensed() const {
  return condensed_.get([&] {
    return std::make_unique<Condensation>(*graph_, wider_is_acyclic_ ? &wider_ : nullptr);
  });
}

// Removing edges cannot merge components, and keeps a topological order valid.
Component SearchedSet::component(Vertex vertex) const {
  if (wider_is_acyclic_) return wider_.component(vertex);
  return Component{condensed().component_of[raw(vertex)]};
}

std::span<const Vertex> SearchedSet::members(Vertex vertex, std::vector<Vertex>& buffer) const {
  if (wider_is_acyclic_) return buffer = {vertex};
  return condensed().members(raw(component(vertex)));
}

std::span<const Vertex> SearchedSet::at(std::size_t place, std::vector<Vertex>& /*buffer*/) const {
  return condensed().members(condensed().cyclic[place]);
}

Info::Shape::Component SearchedSet::summary(std::size_t place) const {
  const auto all = condensed().members(condensed().cyclic[place]);
  return {all.size(), all.front()};
}

}  // namespace reach
