// A bidirectional breadth-first search, which the labels prune.
//
// The side whose frontier has fewer edges grows by a level. First, the vertices that cannot reach
// the other end are removed from that frontier. Pruning this late avoids querying the last
// frontiers, which are the largest. Inside a component nothing is pruned, and only meeting in the
// middle keeps the search small. Pruning is an optimisation, so it stops if the method's own
// searches cost more than it could save.
#include "view/meeting.hpp"

#include <algorithm>
#include <optional>

#include "graph/expander.hpp"
#include "graph/visited_set.hpp"
#include "view/pair_tests.hpp"

namespace reach {
namespace {

/// The search from one end.
class MeetingSide {
 public:
  /// Searches from `starts` in `direction`, towards `goal`. `avoid` must include none of these.
  MeetingSide(const StoredGraph& graph, const Answerer& labels, Direction direction,
              std::span<const Vertex> starts, Vertex goal, std::span<const Vertex> avoid,
              const ProgressHandler& on_progress)
      : graph_(graph),
        expander_(graph_, direction, Expander::Runs::once),
        method_(labels),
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

  /// The number of edges that `grow` would follow. An edge to a hidden node counts as one.
  [[nodiscard]] std::uint64_t frontier_edges() const { return frontier_edges_; }

  [[nodiscard]] std::uint64_t visited() const { return visited_.size(); }

  /// Adds a level, or stops at the first vertex that `other` has seen and returns it.
  std::optional<Vertex> grow(const MeetingSide& other) {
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

  /// The path from `vertex`, which must have been seen, back to a start.
  [[nodiscard]] std::vector<Vertex> path_back(Vertex vertex) const {
    std::vector<Vertex> path;
    std::size_t place = visited_.rend() - std::find(visited_.rbegin(), visited_.rend(), vertex) - 1;
    for (; place < visited_.size(); place = parents_[place]) path.push_back(visited_[place]);
    return path;
  }

 private:
  static constexpr std::uint32_t no_parent = ~0U;
  /// Following this few edges is quicker than querying the labels to prune them.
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
  VisitedSet seen_;
  std::vector<Vertex> visited_;         ///< Level after level, without what was pruned.
  std::vector<std::uint32_t> parents_;  ///< For each visited vertex, the index of its parent.
  std::size_t frontier_ = 0;            ///< The index in `visited_` where the last level starts.
  std::uint64_t frontier_edges_ = 0;
};

}  // namespace

Meeting meet(const StoredGraph& graph, const Answerer& labels, Pair ends,
             std::span<const Vertex> starts, const ExploreOptions& limits) {
  MeetingSide ahead(graph, labels, Direction::forward, starts, ends.to, limits.avoid,
                    limits.on_progress);
  MeetingSide behind(graph, labels, Direction::backward, {&ends.to, 1}, ends.from, limits.avoid,
                     limits.on_progress);
  // The sides start with no vertex in common, so the first that they share is on a shortest path.
  std::optional<Vertex> middle;
  for (std::uint64_t length = 0; !middle && length != limits.max_depth &&
                                 ahead.frontier_edges() > 0 && behind.frontier_edges() > 0;
       ++length) {
    middle =
        ahead.frontier_edges() <= behind.frontier_edges() ? ahead.grow(behind) : behind.grow(ahead);
  }
  Meeting found{{}, ahead.visited() + behind.visited()};
  if (!middle) return found;
  const std::vector<Vertex> first = ahead.path_back(*middle);
  const std::vector<Vertex> rest = behind.path_back(*middle);
  if (first.empty() || rest.empty()) graph.file().damaged("its labels deny a path that it has");
  found.path.assign(first.rbegin(), first.rend());
  found.path.insert(found.path.end(), rest.begin() + 1, rest.end());
  return found;
}

}  // namespace reach
