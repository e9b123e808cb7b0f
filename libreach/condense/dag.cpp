#include "condense/dag.hpp"

#include "base/fail.hpp"
#include "condense/components.hpp"
#include "condense/levels.hpp"
#include "condense/scans.hpp"
#include "external/allowance.hpp"

namespace reach {

Dag condense(Workspace& workspace, const Graph& graph, std::uint64_t later_bytes) {
  const std::uint32_t vertices = graph.forward.count();
  Components found;
  try {
    found = find_components(workspace, graph);
  } catch (const TooDense& stalled) {
    fail(Error::Kind::memory,
         "the graph is too dense to shrink into this budget: ", stalled.vertices_left, " of its ",
         vertices, " vertices are left; ",
         memory_flag_for(std::max(bytes_for_scans(vertices), later_bytes)), " would do");
  }

  Dag dag{found.count, 0, std::move(found.of_vertex), {}, {}, {}};
  workspace.meter.start("sorting the condensed graph", 3 * graph.forward.records());
  dag.neighbours.forward = relabelled(workspace, graph.forward, dag.component_of, dag.components);
  dag.neighbours.backward = transposed_as_stage(workspace, dag.neighbours.forward);

  workspace.meter.start("measuring levels", 2 * dag.records() + dag.components);
  dag.level = both_sweeps<Greatest>(workspace, dag.components, [&](Direction side) {
    return levels(workspace, dag.neighbours, side);
  });
  dag.level.backward.read().for_each(
      [&](std::uint32_t level) { dag.levels = std::max(dag.levels, level + 1); });
  return dag;
}

}  // namespace reach
