// The minimal elements of a set of vertices, ordered by reachability.
//
// In topological order the first vertex is minimal, and rules out all that it reaches; the first
// vertex that remains is the next minimal one. Doing this by queries is quadratic if many vertices
// remain, and doing it by one continued walk may cover the whole graph. So a walk is tried, and is
// abandoned once it has cost as much as the queries could.
#include "questions/nearest.hpp"

#include <algorithm>
#include <optional>

#include "questions/reached.hpp"
#include "questions/walk.hpp"
#include "view/pair_tests.hpp"

namespace reach {
namespace {

/// The `vertices` that no earlier vertex reaches, or `nullopt` if that takes over `most_work`.
std::optional<std::vector<Vertex>> unreached_by_walking(Exploration& exploration,
                                                        std::span<const Vertex> vertices,
                                                        Direction direction,
                                                        std::uint64_t most_work = Walk::unlimited) {
  Walk walk(exploration, direction);
  std::vector<Vertex> unreached;
  for (const Vertex vertex : vertices) {
    if (!walk.finish(most_work)) return std::nullopt;
    if (walk.has_seen(vertex)) continue;
    unreached.push_back(vertex);
    walk.start({&vertex, 1});
  }
  return unreached;
}

/// The `vertices` that no earlier vertex reaches, by queries or by a walk, whichever is cheaper.
std::vector<Vertex> unreached(Exploration& exploration, std::vector<Vertex> vertices,
                              Direction direction) {
  // Often the first few vertices rule out all the others.
  constexpr std::size_t rounds_before_walk = 16;
  const Index::State& state = exploration.state();
  std::optional<SearchAllowance> allowance;
  if (state.graph != nullptr) allowance.emplace(*state.method, *state.graph);

  // The answer grows at the front of `vertices`, and the rest is still undecided.
  for (std::size_t done = 0; done + 1 < vertices.size(); ++done) {
    const auto rest = std::span(vertices).subspan(done + 1);
    const bool may_ask = !allowance || allowance->covers(rest, opposite(direction), vertices[done]);
    if (!may_ask || (allowance && done == rounds_before_walk)) {
      const std::uint64_t most_work =
          may_ask ? rest.size() * rest.size() / (2 * questions_per_step) : Walk::unlimited;
      if (const auto others = unreached_by_walking(exploration, std::span(vertices).subspan(done),
                                                   direction, most_work)) {
        vertices.resize(done);
        vertices.insert(vertices.end(), others->begin(), others->end());
        break;
      }
    }
    std::size_t kept = 0;
    ask_each(*state.method, rest, opposite(direction), vertices[done],
             [&](std::size_t i, bool yes) {
               if (!yes) rest[kept++] = rest[i];
             });
    exploration.advance(rest.size());
    vertices.resize(done + 1 + kept);
  }
  return vertices;
}

}  // namespace

void keep_nearest(Exploration& exploration, std::vector<Vertex>& vertices, Direction direction) {
  if (vertices.size() < 2) return;
  if (exploration.avoided().empty()) {
    const std::vector<Vertex> least =
        unreached(exploration, exploration.one_per_component(vertices, direction), direction);
    if (least.size() < vertices.size()) {
      ComponentSet(exploration.state(), least).keep_members(vertices);
    }
    return;
  }
  // Avoiding a vertex may split its component, so the stored order is of no use. One pass over the
  // list and one over its reverse leave one vertex of each minimal component. Any vertex of the
  // list that reaches such a vertex is in the same component.
  std::vector<Vertex> least = unreached_by_walking(exploration, vertices, direction).value();
  std::reverse(least.begin(), least.end());
  least = unreached_by_walking(exploration, least, direction).value();
  Reached(exploration, least, opposite(direction)).keep_reached(vertices);
}

SpanSet first_members(Exploration& exploration, const SpanSet& set, Direction direction) {
  if (set.size() < 2) return set;
  if (const IntervalSpans* const spans = exploration.state().method->spans(direction)) {
    return set - reached_by_spans(exploration, *spans, set, OwnComponent::left_out);
  }
  std::vector<Vertex> vertices = set.vertices();
  keep_nearest(exploration, vertices, direction);
  return exploration.set_of(vertices);
}

std::vector<Vertex> first_in_common(Exploration& exploration, std::span<const Vertex> given,
                                    Direction direction) {
  // The last given vertex in topological order tends to reach least, and is often the answer.
  std::vector<Vertex> rest = exploration.avoided().empty()
                                 ? exploration.one_per_component(given, direction)
                                 : std::vector(given.rbegin(), given.rend());
  std::vector<Vertex> first{rest.back()};
  rest.pop_back();
  for (std::uint64_t pruned_at = exploration.visited(); !rest.empty() && !first.empty();) {
    Reached reached(exploration, {&rest.back(), 1}, direction);
    rest.pop_back();
    Walk walk(exploration, direction, Walk::Steps::by_level);
    walk.start(std::exchange(first, {}));
    do {
      walk.narrow([&](std::vector<Vertex>& found) {
        const auto common = reached.remove_reached(found);
        first.insert(first.end(), common.begin(), common.end());
      });
    } while (walk.step());

    // A given vertex that reaches all of `first` changes nothing. When finding that out for one
    // vertex after another has cost as much, walks back from `first` find all such vertices.
    if (exploration.visited() - pruned_at <= first.size() * exploration.vertices()) continue;
    std::vector<Vertex> idle = rest;
    for (const Vertex vertex : first)
      Reached(exploration, {&vertex, 1}, opposite(direction)).keep_reached(idle);
    std::erase_if(rest,
                  [set = exploration.set_of(idle)](Vertex vertex) { return set.contains(vertex); });
    pruned_at = exploration.visited();
  }
  return first;
}

}  // namespace reach
