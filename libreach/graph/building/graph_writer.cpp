#include "graph/building/graph_writer.hpp"

#include "graph/building/cycles_writer.hpp"

namespace reach {

namespace layout = format::graph;

std::uint64_t write_graph(Workspace& workspace, Graph graph, const Dag& dag, SharedDag& shared_dag,
                          IndexWriter& file, std::uint64_t room) {
  const std::uint64_t vertices = graph.forward.count();
  CycleSections cycles(workspace, graph.forward, dag);

  layout::Counts counts{graph.forward.items.size(), graph.forward.items.size(), 0};
  // Without cycles, the graph is its Dag and its self-loops.
  if (auto shared = dag.components == vertices ? shared_dag.between_vertices(cycles.loops())
                                               : share_runs(workspace, graph.forward)) {
    counts = {counts.edges, shared->lists.items.size(), shared->hidden};
    graph = {};
    graph = with_predecessors(workspace, std::move(shared->lists));
  }
  workspace.meter.start("storing the edges", 4 * graph.forward.records());
  auto [successors, predecessors] = both_at_once(workspace, 0, [&](Direction side) {
    return pack_lists(workspace, std::exchange(graph[side], {}));
  });

  const std::uint64_t bytes = successors.bytes() + predecessors.bytes() + cycles.bytes() +
                              IndexWriter::padded(sizeof counts);
  if (bytes > room) return bytes;

  std::move(cycles).write(file);
  file.write<layout::Counts>(layout::counts, {&counts, 1}, Need::optional);
  std::move(successors).write(file, layout::successors, Need::optional);
  std::move(predecessors).write(file, layout::predecessors, Need::optional);
  return bytes;
}

}  // namespace reach
