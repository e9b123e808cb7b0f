// If two topological orders disagree on which of two nodes comes first, there is no path between
// the nodes. Each order here takes the node that became ready last, and breaks ties opposite to the
// previous order. The first order is arbitrary. On a grid, the next two orders run by rows and by
// columns, and so refute every pair without a path. Bounds and levels refute few pairs of a grid,
// and a search visits much of it.
#include "methods/hybrid/building/ranks.hpp"

#include <algorithm>
#include <utility>

#include "condense/adjacency.hpp"
#include "labels/building/stage_progress.hpp"
#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {
namespace {

using Ranks = BothWays<std::uint32_t>;

/// Computes the ranks of `side`. Among nodes that become ready together, the node that is last in
/// the other side's order goes first.
void rank(Workspace& workspace, const Dag& dag, const Adjacency& graph, Direction side,
          Buffer<Ranks>& ranks) {
  Buffer<std::uint32_t> waiting_for = load(workspace, dag.neighbours.backward.lengths);
  Buffer<Component> ready(workspace.budget, dag.components);
  Component* top = ready.data();
  const auto arrange = [&](Component* first) {
    std::ranges::sort(first, top, {}, [&](Component node) {
      const Ranks own = ranks[raw(node)];
      return std::pair(side == Direction::forward ? own.backward : ~own.forward, node);
    });
  };
  for (std::uint32_t node = 0; node < dag.components; ++node) {
    if (waiting_for[node] == 0) *top++ = Component{node};
  }
  arrange(ready.data());

  labels::StageProgress progress(workspace, "ranking", dag.components);
  for (std::uint32_t place = 0; place < dag.components; ++place, progress.step()) {
    const Component node = *--top;
    ranks[raw(node)][side] = side == Direction::forward ? dag.components - 1 - place : place;
    Component* const first = top;
    for (const Component next : graph[node]) {
      if (--waiting_for[raw(next)] > 0) continue;
      graph.prefetch(next);
      *top++ = next;
    }
    arrange(first);
  }
}

}  // namespace

Stream<Ranks> opposed_ranks(Workspace& workspace, const Dag& dag) {
  if (dag.edges() > tuning::most_degree_for_ranks * dag.components) return {};
  const std::uint64_t bytes_per_node = sizeof(Ranks) + sizeof(std::uint32_t) + sizeof(Component);
  if (Adjacency::bytes_for(dag) + bytes_per_node * dag.components > workspace.spare()) return {};
  const Adjacency graph(workspace, dag.neighbours.forward);
  Buffer<Ranks> ranks(workspace.budget, dag.components);
  for (const Direction side : {Direction::backward, Direction::forward, Direction::backward}) {
    rank(workspace, dag, graph, side, ranks);
  }
  Writer<Ranks> all(workspace);
  all.append(ranks);
  return all.finish();
}

}  // namespace reach::hybrid
