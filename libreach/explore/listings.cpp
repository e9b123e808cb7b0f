// Descendants, ancestors, and the edges between two vertices: breadth-first walks that hand over
// what they have found every few hundred vertices, so that a receiver can end them early.
#include <algorithm>
#include <optional>

#include "explore/index_state.hpp"
#include "explore/questions.hpp"
#include "graph/expander.hpp"
#include "graph/vertex_set.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

constexpr std::size_t piece = 512;

/// Those of `vertices` that are new to `seen`, which then has them all.
std::vector<Vertex> unseen(const Index::State& state, std::span<const Vertex> vertices,
                           VertexSet& seen) {
  std::vector<Vertex> fresh;
  for (const Vertex vertex : vertices) {
    state.require(vertex);
    if (seen.insert(vertex)) fresh.push_back(vertex);
  }
  return fresh;
}

/// Returns the vertices that it has seen.
VertexSet walk(const Index::State& state, std::span<const Vertex> given, Direction direction,
               const Receiver<Vertex>& receive) {
  const StoredGraph& graph = state.edges();
  Expander expander(graph, direction, Expander::Runs::once);
  VertexSet seen(graph.vertices());
  std::vector<Vertex> queue = unseen(state, given, seen);
  for (std::size_t next = 0; next < queue.size();) {
    const std::size_t handed = queue.size();
    for (; next < queue.size() && queue.size() - handed < piece; ++next) {
      const auto known = static_cast<std::ptrdiff_t>(queue.size());
      seen.insert(expander.expand_first(std::span(queue).subspan(next)), queue);
      // The order of the answer does not depend on which runs are shared.
      if (!expander.ascending()) std::sort(queue.begin() + known, queue.end());
    }
    if (queue.size() > handed && !receive(std::span(queue).subspan(handed))) break;
  }
  return seen;
}

/// `given`, and all that they reach by going in `direction`.
VertexSet closure(const Index::State& state, std::span<const Vertex> given, Direction direction) {
  return walk(state, given, direction, [](std::span<const Vertex>) { return true; });
}

/// Tells which vertices reach one goal: by asking the index while the allowance lasts, and then
/// from one walk back from the goal.
class GoalFilter {
 public:
  GoalFilter(const Index::State& state, Vertex goal)
      : state_(state), goal_(goal), allowance_(*state.method, state.edges()) {}

  template <class Take>
  void for_each_passing(std::span<const Vertex> vertices, const Take& take) {
    if (!ancestors_ && !allowance_.covers(vertices, Direction::forward, goal_)) {
      ancestors_ = closure(state_, std::span(&goal_, 1), Direction::backward);
    }
    if (ancestors_) {
      for (const Vertex vertex : vertices) {
        if (ancestors_->contains(vertex)) take(vertex);
      }
      return;
    }
    ask_each(*state_.method, vertices, Direction::forward, goal_, [&](std::size_t i, bool yes) {
      if (yes) take(vertices[i]);
    });
  }

 private:
  const Index::State& state_;
  Vertex goal_;
  SearchAllowance allowance_;
  std::optional<VertexSet> ancestors_;
};

std::vector<Vertex> neighbours(const Index::State& state, Vertex vertex, Direction direction) {
  state.require(vertex);
  return neighbours_of(state.edges(), vertex, direction);
}

std::span<const Vertex> kept_neighbours(const Index::State& state, Vertex vertex,
                                        Direction direction) {
  state.require(vertex);
  if (StoredGraph::ListBuffer unused; state.edges().gives_views()) {
    return state.edges().list({&vertex, 1}, direction, unused);
  }
  return state.kept_neighbours[direction].get(raw(vertex),
                                              [&] { return neighbours(state, vertex, direction); });
}

template <class T>
Receiver<T> appending_to(std::vector<T>& all) {
  return [&all](std::span<const T> some) {
    all.insert(all.end(), some.begin(), some.end());
    return true;
  };
}

/// One of `vertices` from each component that they touch.
std::vector<Vertex> one_per_component(const Index::State& state, std::vector<Vertex> vertices) {
  VertexSet components(state.file.header().components);
  std::erase_if(vertices, [&](Vertex vertex) {
    return !components.insert(Vertex{raw(state.method->component(vertex))});
  });
  return vertices;
}

/// Those of `open` that `starts` reach, or nothing if a walk would be cheaper than asking.
std::optional<VertexSet> reached_by_asking(const Index::State& state,
                                           std::span<const Vertex> starts, Direction direction,
                                           std::vector<Vertex> open) {
  const std::uint64_t vertices = state.file.header().vertices;
  std::optional<SearchAllowance> allowance;  // A lean index cannot walk, whatever asking costs.
  if (state.graph) {
    // Two long lists make more pairs than the whole graph has edges to walk.
    if (starts.size() * open.size() > vertices + state.graph->stored_edges()) return std::nullopt;
    allowance.emplace(*state.method, *state.graph);
  }
  VertexSet reached(vertices);
  for (const Vertex start : starts) {
    if (allowance && !allowance->covers(open, opposite(direction), start)) return std::nullopt;
    std::size_t kept = 0;
    ask_each(*state.method, open, opposite(direction), start, [&](std::size_t i, bool yes) {
      if (yes) {
        reached.insert(open[i]);
      } else {
        open[kept++] = open[i];
      }
    });
    open.resize(kept);
  }
  return reached;
}

std::vector<Vertex> reached_among(const Index::State& state, std::span<const Vertex> given,
                                  Direction direction, std::span<const Vertex> candidates) {
  VertexSet named(state.file.header().vertices);
  const std::vector<Vertex> starts = one_per_component(state, unseen(state, given, named));
  std::vector<Vertex> result = unseen(state, candidates, named);

  std::optional<VertexSet> reached = reached_by_asking(state, starts, direction, result);
  if (!reached) reached = closure(state, starts, direction);
  std::erase_if(result, [&](Vertex vertex) { return !reached->contains(vertex); });
  return result;
}

}  // namespace

bool has_edges(const Index& index) { return index.state().graph != nullptr; }

std::vector<Vertex> list_successors(const Index& index, Vertex vertex) {
  return neighbours(index.state(), vertex, Direction::forward);
}

std::vector<Vertex> list_predecessors(const Index& index, Vertex vertex) {
  return neighbours(index.state(), vertex, Direction::backward);
}

std::span<const Vertex> successors(const Index& index, Vertex vertex) {
  return kept_neighbours(index.state(), vertex, Direction::forward);
}

std::span<const Vertex> predecessors(const Index& index, Vertex vertex) {
  return kept_neighbours(index.state(), vertex, Direction::backward);
}

void descendants(const Index& index, std::span<const Vertex> given,
                 const Receiver<Vertex>& receive) {
  walk(index.state(), given, Direction::forward, receive);
}

void ancestors(const Index& index, std::span<const Vertex> given, const Receiver<Vertex>& receive) {
  walk(index.state(), given, Direction::backward, receive);
}

std::vector<Vertex> descendants(const Index& index, std::span<const Vertex> given) {
  std::vector<Vertex> all;
  descendants(index, given, appending_to(all));
  return all;
}

std::vector<Vertex> ancestors(const Index& index, std::span<const Vertex> given) {
  std::vector<Vertex> all;
  ancestors(index, given, appending_to(all));
  return all;
}

std::vector<Vertex> descendants_among(const Index& index, std::span<const Vertex> given,
                                      std::span<const Vertex> candidates) {
  return reached_among(index.state(), given, Direction::forward, candidates);
}

std::vector<Vertex> ancestors_among(const Index& index, std::span<const Vertex> given,
                                    std::span<const Vertex> candidates) {
  return reached_among(index.state(), given, Direction::backward, candidates);
}

void between(const Index& index, Vertex from, Vertex to, const Receiver<Pair>& receive) {
  const Index::State& state = index.state();
  const StoredGraph& graph = state.edges();
  if (!index.reaches(from, to)) return;

  // Each vertex in or next to the answer is asked about once, and only those inside go on.
  VertexSet asked(graph.vertices());
  VertexSet inside(graph.vertices());
  std::vector<Vertex> queue = unseen(state, std::span(&from, 1), asked);
  inside.insert(from);
  Expander expander(graph, Direction::forward, Expander::Runs::every_time);
  GoalFilter filter(state, to);
  std::vector<Pair> edges;
  std::vector<Vertex> fresh;
  for (std::size_t next = 0; next < queue.size(); edges.clear(), fresh.clear()) {
    for (; next < queue.size() && edges.size() < piece; ++next) {
      for (const Vertex vertex : expander.expand_first(std::span(queue).subspan(next))) {
        edges.push_back({queue[next], vertex});
        if (asked.insert(vertex)) fresh.push_back(vertex);
      }
    }
    filter.for_each_passing(fresh, [&](Vertex vertex) {
      inside.insert(vertex);
      queue.push_back(vertex);
    });
    std::erase_if(edges, [&](Pair edge) { return !inside.contains(edge.to); });
    if (!edges.empty() && !receive(edges)) return;
  }
}

std::vector<Pair> between(const Index& index, Vertex from, Vertex to) {
  std::vector<Pair> all;
  between(index, from, to, appending_to(all));
  return all;
}

}  // namespace reach
