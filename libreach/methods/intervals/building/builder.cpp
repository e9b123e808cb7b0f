// The exact interval index of Agrawal, Borgida and Jagadish, "Efficient management of transitive
// relationships in large data and knowledge bases" (SIGMOD 1989), on FERRARI's tree cover.
//
// In the post-order of a spanning forest every subtree is an interval. A component's label is its
// own interval merged with the labels of its successors. That is the transitive closure, as runs:
// about one for each component of a tree-like graph, and quadratically many at worst.
#include "labels/building/interval_labels.hpp"
#include "methods/building/slots_writer.hpp"

namespace reach {
namespace intervals {
namespace {

using namespace reach::labels;

void write(const Job& job, const SlotsWriter& slots) {
  Workspace& workspace = job.workspace;
  const Adjacency graph(workspace, job.dag.neighbours.forward);
  IntervalLabels labels(workspace, graph, tree_cover(workspace, graph).subtrees(workspace));
  std::vector<Stream<std::uint32_t>> words;
  words.push_back(labels.positions());
  slots.write_records(std::move(words));

  labels.complete();
  slots.write_intervals(labels.lists());
}

/// The labels can grow quadratically.
MemoryNeed memory_need(GraphSize size, const Settings& /*settings*/) {
  return {tree_cover_bytes(size), std::nullopt};
}

}  // namespace
}  // namespace intervals

MethodBuilder builder_intervals() {
  return {labels::with_slots<intervals::write>, {}, false, intervals::memory_need};
}

}  // namespace reach
