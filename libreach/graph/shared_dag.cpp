// Neighbours that come and go together lie together in the preorder. Lists in that order thus share
// longer runs than in the order of the vertices, and on a history's objects leave half the edges.
#include "graph/shared_dag.hpp"

#include "external/join.hpp"
#include "graph/preorder.hpp"
#include "graph/semi_external_scc.hpp"

namespace reach {

bool SharedDag::find_runs() {
  if (runs_) return runs_->hidden > 0;
  runs_.emplace();
  workspace_.meter.start("finding shared runs");
  if (!may_share_runs(workspace_, dag_.neighbours.forward)) return false;

  const auto positions =
      transformed(workspace_, preorder(workspace_, dag_, Direction::forward).read(),
                  [](std::uint32_t position) { return Vertex{position}; });
  Writer<Edge<Vertex>> edges(workspace_);
  join_ends(workspace_, edges_of(workspace_, dag_.neighbours.forward).read(), positions,
            [&](Edge<Component> /*edge*/, Vertex from, Vertex to) {
              edges.push({from, to});
            });
  auto found = share_runs(workspace_, dag_.components, sorted(workspace_, edges.finish()));
  if (found.hidden == 0) return false;
  runs_ = std::move(found);
  position_of_ = gather(workspace_, dag_.component_of, positions);
  return true;
}

std::optional<SharedRuns<Vertex>> SharedDag::between_vertices() {
  if (!find_runs()) return std::nullopt;
  Writer<Edge<Vertex>> pairs(workspace_);  // From each position to its vertex.
  std::uint32_t node = 0;
  position_of_.read().for_each([&](Vertex position) { pairs.push({position, Vertex{node++}}); });
  for (; node < dag_.components + runs_->hidden; ++node) pairs.push({Vertex{node}, Vertex{node}});
  const auto vertex_at = transformed(workspace_, sorted(workspace_, pairs.finish()).read(),
                                     [](Edge<Vertex> pair) { return pair.to; });

  Writer<Edge<Vertex>> edges(workspace_);
  join_ends(workspace_, runs_->edges.read(), vertex_at,
            [&](Edge<Vertex> /*edge*/, Vertex from, Vertex to) {
              edges.push({from, to});
            });
  return SharedRuns<Vertex>{runs_->hidden, edges.finish()};
}

std::optional<Dag> SharedDag::with_hidden_nodes() {
  // The nodes are put in order as a graph's vertices are. That cannot fail while they fit.
  const auto fits = [&](std::uint64_t nodes) {
    return SemiExternalScc<Edge<Vertex>>::bytes_for(nodes) <= workspace_.spare();
  };
  if (!fits(dag_.components) || !find_runs() || !fits(dag_.components + runs_->hidden)) {
    return std::nullopt;
  }
  Graph graph{dag_.components + runs_->hidden, std::move(runs_->edges)};
  Dag result = condense(workspace_, graph);
  runs_->edges = std::move(graph.edges);
  result.component_of = gather(workspace_, position_of_, result.component_of);
  return result;
}

}  // namespace reach
