// Shortest paths and cycles: a breadth-first search from both ends, which the index prunes.
//
// The side whose frontier has fewer edges grows by a level. Before it does, the vertices that
// cannot reach the other end are removed from the frontier. Asking the index this late spares the
// last frontiers, which are the largest. Inside a component nothing is pruned, and meeting in the
// middle is what keeps the search small. Pruning only saves work, so it stops if the method's own
// searches come to cost more than it could save.
#include <algorithm>
#include <optional>

#include "explore/exploration.hpp"
#include "explore/questions.hpp"
#include "graph/expander.hpp"
#include "graph/vertex_set.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

/// The search from one end.
class SearchSide {
 public:
  /// Goes from `starts` in `direction`, towards `goal`. Neither is among `avoid`.
  SearchSide(const Index::State& state, Direction direction, std::span<const Vertex> starts,
             Vertex goal, std::span<const Vertex> avoid, const ProgressHandler& on_progress)
      : graph_(state.edges()),
        expander_(graph_, direction, Expander::Runs::once),
        method_(*state.method),
        allowance_(method_, graph_),
        direction_(direction),
        goal_(goal),
        on_progress_(on_progress),
        seen_(graph_.vertices()) {
    visited_.reserve(few_edges);
    parents_.reserve(few_edges);
    for (const Vertex vertex : avoid) seen_.insert(vertex);
    for (const Vertex start : starts) visit(start, no_parent);
    count_frontier_edges();
  }

  /// The edges that `grow` would follow, where a shared run counts as one.
  [[nodiscard]] std::uint64_t frontier_edges() const { return frontier_edges_; }

  /// Adds a level, or stops at the first vertex that `other` has seen and returns it.
  std::optional<Vertex> grow(const SearchSide& other) {
    if (frontier_edges_ > few_edges && visited_.size() - frontier_ > 1) prune();
    for (const std::size_t last = visited_.size(); frontier_ < last; ++frontier_) {
      if ((frontier_ + 1) % report_interval == 0) report();
      const auto waiting = std::span(visited_).subspan(frontier_, last - frontier_);
      for (const Vertex next : expander_.expand_first(waiting)) {
        if (visit(next, frontier_) && other.seen_.contains(next)) return next;
      }
    }
    count_frontier_edges();
    return std::nullopt;
  }

  /// The way from `vertex`, which must have been seen, back to a start.
  [[nodiscard]] std::vector<Vertex> way_back(Vertex vertex) const {
    std::vector<Vertex> way;
    std::size_t place = visited_.rend() - std::find(visited_.rbegin(), visited_.rend(), vertex) - 1;
    for (; place < visited_.size(); place = parents_[place]) way.push_back(visited_[place]);
    return way;
  }

 private:
  static constexpr std::uint32_t no_parent = ~0U;
  /// Following so few is quicker than asking about them.
  static constexpr std::uint64_t few_edges = 64;
  static constexpr std::size_t report_interval = 4096;

  void report() const {
    if (on_progress_) on_progress_({"searching", 0, visited_.size(), 0, "vertices"});
  }

  bool visit(Vertex vertex, std::size_t parent) {
    if (!seen_.insert(vertex)) return false;
    visited_.push_back(vertex);
    parents_.push_back(static_cast<std::uint32_t>(parent));
    return true;
  }

  void count_frontier_edges() {
    frontier_edges_ = graph_.list_sizes(std::span(visited_).subspan(frontier_), direction_);
  }

  void prune() {
    const auto frontier = std::span(visited_).subspan(frontier_);
    if (!allowance_.covers(frontier, direction_, goal_)) return;
    std::size_t kept = frontier_;
    ask_each(method_, frontier, direction_, goal_, [&](std::size_t i, bool reaches_goal) {
      if ((i + 1) % report_interval == 0) report();
      visited_[kept] = visited_[frontier_ + i];
      parents_[kept] = parents_[frontier_ + i];
      kept += reaches_goal ? 1 : 0;
    });
    visited_.resize(kept);
    parents_.resize(kept);
  }

  const StoredGraph& graph_;
  Expander expander_;
  const Answerer& method_;
  SearchAllowance allowance_;
  Direction direction_;
  Vertex goal_;
  const ProgressHandler& on_progress_;
  VertexSet seen_;
  std::vector<Vertex> visited_;         ///< Level after level, without what was pruned.
  std::vector<std::uint32_t> parents_;  ///< For each of those, the place that it was found from.
  std::size_t frontier_ = 0;            ///< The place where the last level starts.
  std::uint64_t frontier_edges_ = 0;
};

/// A shortest path to `to` from any of `starts`. They are not `to`, `from` reaches them all, and
/// the index has said that one of them reaches `to`. Empty if `limits` allow none.
std::vector<Vertex> meet(const Index::State& state, Vertex from, std::span<const Vertex> starts,
                         Vertex to, const ExploreOptions& limits,
                         const ProgressHandler& on_progress) {
  SearchSide ahead(state, Direction::forward, starts, to, limits.avoid, on_progress);
  SearchSide behind(state, Direction::backward, std::span(&to, 1), from, limits.avoid, on_progress);
  // The two have seen no vertex in common, so the first that they share is on a shortest path.
  for (std::uint64_t length = 0; ahead.frontier_edges() > 0 && behind.frontier_edges() > 0;
       ++length) {
    if (length == limits.max_depth) return {};
    const auto middle =
        ahead.frontier_edges() <= behind.frontier_edges() ? ahead.grow(behind) : behind.grow(ahead);
    if (!middle) continue;
    std::vector<Vertex> path = ahead.way_back(*middle);
    const std::vector<Vertex> rest = behind.way_back(*middle);
    if (path.empty() || rest.empty()) break;  // The index pruned a vertex that is on a path.
    std::reverse(path.begin(), path.end());
    path.insert(path.end(), rest.begin() + 1, rest.end());
    return path;
  }
  if (!limits.avoid.empty()) return {};
  state.file.damaged("its edges and its answers disagree on whether vertex ", raw(from),
                     " reaches vertex ", raw(to));
}

std::vector<Vertex> find_path(const Index& index, Vertex from, Vertex to,
                              const ExploreOptions& limits, const ProgressHandler& on_progress) {
  static_cast<void>(index.state().edges());  // A lean index refuses whatever the answer would be.
  const auto is_end = [&](Vertex vertex) { return vertex == from || vertex == to; };
  if (!index.reaches(from, to) || std::ranges::any_of(limits.avoid, is_end)) return {};
  if (from == to) return {from};
  return meet(index.state(), from, std::span(&from, 1), to, limits, on_progress);
}

}  // namespace

std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                  const ProgressHandler& on_progress) {
  return find_path(index, from, to, {}, on_progress);
}

template <class>
std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                  const ExploreOptions& options) {
  const Exploration checked(index, options, "a path", {"max_depth", "avoid"});
  return find_path(index, from, to, options, options.on_progress);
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
      answers[i] =
          find_path(index, pair.from, pair.to, options, options.on_progress).empty() ? 0 : 1;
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
  std::vector<Vertex> cycle = meet(state, vertex, starts, vertex, {}, {});
  std::rotate(cycle.begin(), cycle.end() - 1, cycle.end());
  return cycle;
}

}  // namespace reach
