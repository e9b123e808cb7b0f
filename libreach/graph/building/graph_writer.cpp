#include "graph/building/graph_writer.hpp"

#include "store/building/bit_writer.hpp"

namespace reach {

EdgeSections::EdgeSections(Workspace& workspace, Graph graph, std::optional<SharedRuns> shared)
    : counts_{graph.forward.items.size(), graph.forward.items.size(), 0} {
  if (shared) {
    counts_ = {counts_.edges, shared->lists.items.size(), shared->hidden};
    graph = {};
    graph = with_predecessors(workspace, std::move(shared->lists));
  }
  workspace.meter.start("storing the edges", 4 * graph.forward.records());
  lists_ = both_at_once(workspace, 0, [&](Direction side) {
    return pack_lists(workspace, std::exchange(graph[side], {}));
  });
}

EdgeSections::EdgeSections(Workspace& workspace, const BothWays<RowStreams<Component>>& dag,
                           const Stream<Component>& component_of)
    : counts_{dag.forward.items.size(), dag.forward.items.size(), 0} {
  const std::uint32_t count = dag.forward.count();
  workspace.meter.start("storing the edges", 4 * dag.forward.records() + 5 * std::uint64_t{count});
  lists_ =
      both_at_once(workspace, 0, [&](Direction side) { return pack_lists(workspace, dag[side]); });
  vertices_ = packed(workspace, vertices_by(workspace, component_of, count).items,
                     format::width_below(count));
}

std::uint64_t EdgeSections::bytes() const {
  return lists_.forward.bytes() + lists_.backward.bytes() + IndexWriter::padded(sizeof counts_) +
         IndexWriter::padded(vertices_.size() * sizeof(std::uint64_t));
}

void EdgeSections::write(IndexWriter& file) && {
  file.write<format::graph::Counts>(format::graph::counts, {&counts_, 1}, Need::optional);
  if (!vertices_.empty()) file.write(format::graph::vertices, std::move(vertices_).read());
  std::move(lists_.forward).write(file, format::graph::successors, Need::optional);
  std::move(lists_.backward).write(file, format::graph::predecessors, Need::optional);
}

}  // namespace reach
