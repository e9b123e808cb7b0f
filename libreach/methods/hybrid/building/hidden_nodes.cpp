#include "methods/hybrid/building/hidden_nodes.hpp"

#include "external/join.hpp"
#include "graph/semi_external_scc.hpp"
#include "graph/shared_runs.hpp"

namespace reach::hybrid {

std::optional<Dag> with_hidden_nodes(Workspace& workspace, const Dag& dag) {
  // The nodes are put in order as a graph's vertices are. That cannot fail while they fit in
  // memory.
  const auto fits = [&](std::uint64_t nodes) {
    return SemiExternalScc<Edge<Vertex>>::bytes_for(nodes) <= workspace.spare();
  };
  if (!fits(dag.components)) return std::nullopt;

  auto shared = share_runs(workspace, dag.components, edges_of(workspace, dag.neighbours.forward));
  const std::uint32_t nodes = dag.components + shared.hidden;
  if (shared.hidden == 0 || !fits(nodes)) return std::nullopt;

  Dag result = condense(workspace, {nodes, std::move(shared.edges).as<Edge<Vertex>>()});
  result.component_of = gather(workspace, dag.component_of, result.component_of);
  return result;
}

}  // namespace reach::hybrid
