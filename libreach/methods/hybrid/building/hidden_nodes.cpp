#include "methods/hybrid/building/hidden_nodes.hpp"

#include "external/join.hpp"
#include "graph/semi_external_scc.hpp"
#include "graph/shared_runs.hpp"

namespace reach::hybrid {

std::optional<Dag> with_hidden_nodes(Workspace& workspace, const Dag& dag,
                                     const Column<std::uint32_t>& positions) {
  // The nodes are put in order as a graph's vertices are. That cannot fail while they fit in
  // memory.
  const auto fits = [&](std::uint64_t nodes) {
    return SemiExternalScc<Edge<Vertex>>::bytes_for(nodes) <= workspace.spare();
  };
  if (!fits(dag.components)) return std::nullopt;

  // Neighbours that come and go together lie together in the preorder, which makes for longer runs.
  const auto renamed = transformed(workspace, positions.read(),
                                   [](std::uint32_t position) { return Vertex{position}; });
  Writer<Edge<Vertex>> edges(workspace);
  join_ends(workspace, edges_of(workspace, dag.neighbours.forward).read(), renamed,
            [&](Edge<Component> /*edge*/, Vertex from, Vertex to) {
              edges.push({from, to});
            });
  auto shared = share_runs(workspace, dag.components, sorted(workspace, edges.finish()));
  const std::uint32_t nodes = dag.components + shared.hidden;
  if (shared.hidden == 0 || !fits(nodes)) return std::nullopt;

  Dag result = condense(workspace, {nodes, std::move(shared.edges)});
  result.component_of =
      gather(workspace, gather(workspace, dag.component_of, renamed), result.component_of);
  return result;
}

}  // namespace reach::hybrid
