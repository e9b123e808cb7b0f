#include "graph/dag.hpp"

#include "graph/contraction.hpp"
#include "graph/semi_external_scc.hpp"

namespace reach {
namespace {

Condensation condense_by_scans(Workspace& workspace, const Graph& graph) {
  SemiExternalScc<Edge<Vertex>> solver(workspace, graph.vertices, graph.edges);
  return {solver.component_count(), solver.level_count(), solver.components(),
          solver.edges_between()};
}

}  // namespace

Dag condense(Workspace& workspace, const Graph& graph) {
  Condensation found = SemiExternalScc<Edge<Vertex>>::bytes_for(graph.vertices) <= workspace.spare()
                           ? condense_by_scans(workspace, graph)
                           : condense_by_contraction(workspace, graph);

  workspace.meter.start("sorting the condensed graph");
  Dag dag{found.components, found.levels, std::move(found.component_of), {}};
  dag.neighbours.forward = rows_of(workspace, std::move(found.edges), dag.components);
  dag.neighbours.backward = transposed(workspace, dag.neighbours.forward);
  return dag;
}

}  // namespace reach
