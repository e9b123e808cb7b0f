#include "graph/building/graph_writer.hpp"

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

std::uint64_t EdgeSections::bytes() const {
  return lists_.forward.bytes() + lists_.backward.bytes() + IndexWriter::padded(sizeof counts_);
}

void EdgeSections::write(IndexWriter& file) && {
  file.write<format::graph::Counts>(format::graph::counts, {&counts_, 1}, Need::optional);
  std::move(lists_.forward).write(file, format::graph::successors, Need::optional);
  std::move(lists_.backward).write(file, format::graph::predecessors, Need::optional);
}

}  // namespace reach
