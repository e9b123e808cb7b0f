#include "condense/tarjan.hpp"

namespace reach {

Components components_by_search(Workspace& workspace, const RowStreams<Vertex>& rows) {
  workspace.meter.start("finding components", rows.records() + rows.count(), Meter::records,
                        ++workspace.scans);
  TarjanSearch search(workspace, rows.count());
  TarjanSearch::Node* node = search.nodes.data();
  rows.lengths.read().for_each([&](std::uint32_t length) {
    node[1].first_edge = node->first_edge + length;
    ++node;
  });
  Buffer<Vertex> ends(workspace.budget, rows.items.size());
  table_of(rows.items).load(workspace, {0, ends.size()}, ends.data());

  const std::uint32_t count = search.run([&](std::uint32_t edge) { return raw(ends[edge]); },
                                         [](std::span<const std::uint32_t> /*members*/) {});
  ends = {};
  Writer<Component> numbers(workspace);
  for (const TarjanSearch::Node& each : search.nodes.first(rows.count())) {
    numbers.push(Component{count - 1 - ~each.mark});
  }
  return {count, numbers.finish()};
}

}  // namespace reach
