// Neighbours that tend to occur together are close in the preorder. So lists in that order share
// longer runs than lists in the order of the vertices. On the objects of a git history, half as
// many edges remain.
#include "condense/shared_dag.hpp"

#include "condense/scans.hpp"

namespace reach {

const Positions& SharedDag::positions() {
  if (!positions_) positions_ = preorders(workspace_, dag_);
  return *positions_;
}

bool SharedDag::may_share() {
  if (!may_share_) may_share_ = may_share_runs(workspace_, dag_.neighbours.forward);
  return *may_share_;
}

bool SharedDag::find_runs() {
  if (std::exchange(has_looked_, true)) return runs_.has_value();
  if (!may_share()) return false;

  const auto numbers = mapped(workspace_, positions().forward,
                              [](std::uint32_t position) { return Vertex{position}; });
  workspace_.meter.start("sorting by position", 3 * dag_.records());
  runs_ = share_runs(workspace_,
                     relabelled(workspace_, dag_.neighbours.forward, numbers, dag_.components));
  if (runs_) position_of_ = gather(workspace_, dag_.component_of, table_of(numbers));
  return runs_.has_value();
}

std::optional<SharedRuns> SharedDag::between_vertices(const Stream<Vertex>& loops) {
  if (!find_runs()) return std::nullopt;
  const std::uint32_t nodes = runs_->lists.count();
  Stream<Vertex> vertex_at = vertices_by(workspace_, position_of_, position_of_.size()).items;
  Writer<Vertex> hidden(workspace_);
  for (std::uint32_t node = dag_.components; node < nodes; ++node) hidden.push(Vertex{node});
  vertex_at.append(hidden.finish());

  EdgeSorter<Vertex> sorter(workspace_, nodes, runs_->lists.items.size());
  relabel(workspace_, runs_->lists, vertex_at, sorter);
  sorter.fill(mapped(workspace_, loops, [](Vertex each) { return Edge<Vertex>{each, each}; }));
  return SharedRuns{runs_->hidden, sorter.rows()};
}

std::optional<Dag> SharedDag::with_hidden_nodes() {
  // The nodes are ordered by condensing them, which cannot fail if they fit in memory.
  const auto fits = [&](std::uint64_t nodes) {
    return bytes_for_scans(nodes) <= workspace_.spare();
  };
  if (!fits(dag_.components) || !find_runs() || !fits(runs_->lists.count())) return std::nullopt;
  Graph graph = with_predecessors(workspace_, std::move(runs_->lists));
  Dag result = condense(workspace_, graph);
  runs_->lists = std::move(graph.forward);
  const Slice hidden{dag_.components, runs_->hidden};
  result.hidden_nodes = transformed(workspace_, result.component_of.read(hidden),
                                    [](Component node) { return node; });
  result.component_of = gather(workspace_, position_of_, table_of(result.component_of));
  return result;
}

}  // namespace reach
