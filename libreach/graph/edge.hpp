#pragma once

#include <cstdint>
#include <utility>

#include "base/ids.hpp"
#include "external/sort.hpp"
#include "store/rows_writer.hpp"

namespace reach {

/// An edge between vertices or between components. Edges sort by `from`, then by `to`.
template <class Id>
struct Edge {
  static constexpr bool sorts_by_first_half = true;

  Id from;
  Id to;
};

/// For each of `count` ids, the distinct ids that its edges lead to, ascending. One sort.
template <class Id>
RowStreams<Id> rows_of(Workspace& workspace, Stream<Edge<Id>> edges, std::uint32_t count) {
  edges = sorted(workspace, std::move(edges), Repeats::drop);
  RowsWriter<Id> rows(workspace);
  std::uint32_t row = 0;
  std::move(edges).read().for_each([&](Edge<Id> edge) {
    for (; row < raw(edge.from); ++row) rows.end_row();
    rows.push(edge.to);
  });
  for (; row < count; ++row) rows.end_row();
  return rows.finish();
}

/// Visits the edges that `rows` list, in their order.
template <class Id, class Visit>
void for_each_edge(const RowStreams<Id>& rows, const Visit& visit) {
  auto items = rows.items.read();
  std::uint32_t row = 0;
  rows.lengths.read().for_each([&](std::uint32_t length) {
    for (const Id own{row++}; length > 0; --length) visit(Edge<Id>{own, items.take()});
  });
}

/// Those edges as a stream; backward, each is turned around.
template <class Id>
Stream<Edge<Id>> edges_of(Workspace& workspace, const RowStreams<Id>& rows,
                          Direction direction = Direction::forward) {
  Writer<Edge<Id>> edges(workspace);
  for_each_edge(rows, [&](Edge<Id> edge) {
    edges.push(direction == Direction::forward ? edge : Edge<Id>{edge.to, edge.from});
  });
  return edges.finish();
}

/// The rows of the same graph with every edge turned around. One sort.
template <class Id>
RowStreams<Id> transposed(Workspace& workspace, const RowStreams<Id>& rows) {
  return rows_of(workspace, edges_of(workspace, rows, Direction::backward),
                 static_cast<std::uint32_t>(rows.lengths.size()));
}

}  // namespace reach
