// Conversions between vectors and streams.
#pragma once

#include <vector>

#include "condense/dag.hpp"
#include "support/graphs.hpp"

namespace reach::test {

template <class T>
Stream<T> stream_of(Workspace& workspace, const std::vector<T>& records) {
  Writer<T> writer(workspace);
  writer.append(records);
  return writer.finish();
}

template <class T>
std::vector<T> all_of(const Stream<T>& stream) {
  std::vector<T> records(stream.size());
  stream.read().take(records);
  return records;
}

inline Graph streamed(Workspace& workspace, const SmallGraph& graph) {
  Writer<Edge<Vertex>> edges(workspace);
  for (const auto& [from, to] : graph.edges) edges.push({Vertex{from}, Vertex{to}});
  return with_predecessors(workspace, rows_of(workspace, edges.finish(), graph.vertices));
}

using Links = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

template <class Id>
Links links_of(const RowStreams<Id>& rows) {
  Links links;
  auto items = rows.items.read();
  std::uint32_t row = 0;
  for (const std::uint32_t length : all_of(rows.lengths)) {
    for (std::uint32_t i = 0; i < length; ++i) links.emplace_back(row, raw(items.take()));
    ++row;
  }
  return links;
}

}  // namespace reach::test
