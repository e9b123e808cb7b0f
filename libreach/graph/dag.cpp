#include "graph/dag.hpp"

#include "base/fail.hpp"
#include "external/allowance.hpp"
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

Dag condense(Workspace& workspace, const Graph& graph, std::uint64_t later_bytes) {
  const std::uint64_t scan_bytes = SemiExternalScc<Edge<Vertex>>::bytes_for(graph.vertices);
  Condensation found;
  try {
    found = scan_bytes <= workspace.spare() ? condense_by_scans(workspace, graph)
                                            : condense_by_contraction(workspace, graph);
  } catch (const TooDense& stalled) {
    fail(Error::Kind::memory,
         "the graph is too dense to shrink into this budget: ", stalled.vertices_left, " of its ",
         graph.vertices, " vertices are left; ", memory_flag_for(std::max(scan_bytes, later_bytes)),
         " would do");
  }
  workspace.meter.start("sorting the condensed graph");
  Dag dag{found.components, found.levels, std::move(found.component_of), {}};
  dag.neighbours.forward = rows_of(workspace, std::move(found.edges), dag.components);
  dag.neighbours.backward = transposed(workspace, dag.neighbours.forward);
  return dag;
}

}  // namespace reach
