// Shortest paths and cycles, and queries with `max_depth` or `avoid`.
#include <algorithm>

#include "questions/exploration.hpp"
#include "reach/explore.hpp"
#include "view/meeting.hpp"

namespace reach {
namespace {

/// Calls `meet` for a pair that the labels say has a path, and reports damage if it finds none.
std::vector<Vertex> promised_path(const Index::State& state, Pair ends,
                                  std::span<const Vertex> starts, const ExploreOptions& limits) {
  auto path = meet(state.edges(), state.labels(), ends, starts, limits).path;
  if (path.empty() && !limits.max_depth && limits.avoid.empty()) {
    state.file.damaged("its edges and its answers disagree on whether vertex ", raw(ends.from),
                       " reaches vertex ", raw(ends.to));
  }
  return path;
}

std::vector<Vertex> find_path(const Index& index, Vertex from, Vertex to,
                              const ExploreOptions& limits) {
  static_cast<void>(index.state().edges());  // A lean index refuses whatever the answer would be.
  const auto is_end = [&](Vertex vertex) { return vertex == from || vertex == to; };
  if (!index.reaches(from, to) || std::ranges::any_of(limits.avoid, is_end)) return {};
  if (from == to) return {from};
  return promised_path(index.state(), {from, to}, {&from, 1}, limits);
}

}  // namespace

std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                  const ProgressHandler& on_progress) {
  return find_path(index, from, to, {.on_progress = on_progress});
}

template <class>
std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                  const ExploreOptions& options) {
  const Exploration checked(index, options, "a path", {"max_depth", "avoid"});
  return find_path(index, from, to, options);
}
template std::vector<Vertex> shortest_path<>(const Index&, Vertex, Vertex, const ExploreOptions&);

void reaches(const Index& index, std::span<const Pair> pairs, const ExploreOptions& options,
             std::span<std::uint8_t> answers) {
  Exploration exploration(index, options, "a query", {"max_depth", "avoid"});
  index.reaches(pairs, answers);
  if (!options.max_depth && options.avoid.empty()) return;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const Pair pair = pairs[i];
    const auto lies_between = [&](Vertex vertex) {
      return index.reaches(pair.from, vertex) && index.reaches(vertex, pair.to);
    };
    if (answers[i] != 0 &&
        (options.max_depth || std::ranges::any_of(options.avoid, lies_between))) {
      answers[i] = find_path(index, pair.from, pair.to, options).empty() ? 0 : 1;
    }
    exploration.advance(1);
  }
}

bool reaches(const Index& index, Vertex from, Vertex to, const ExploreOptions& options) {
  const Pair pair{from, to};
  std::uint8_t answer = 0;
  reaches(index, {&pair, 1}, options, {&answer, 1});
  return answer != 0;
}

std::vector<Vertex> shortest_cycle(const Index& index, Vertex vertex) {
  const Index::State& state = index.state();
  const auto onward = list_successors(index, vertex);
  const Component component = state.method->component(vertex);
  std::vector<Vertex> starts;
  for (const Vertex next : onward) {
    if (next != vertex && state.method->component(next) == component) starts.push_back(next);
  }
  if (starts.empty()) {
    return std::binary_search(onward.begin(), onward.end(), vertex) ? std::vector{vertex}
                                                                    : std::vector<Vertex>();
  }
  std::vector<Vertex> cycle = promised_path(state, {vertex, vertex}, starts, {});
  std::rotate(cycle.begin(), cycle.end() - 1, cycle.end());
  return cycle;
}

}  // namespace reach
