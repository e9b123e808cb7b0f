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

/// The edges that `rows` list, in their order; backward, each is turned around.
template <class Id>
Stream<Edge<Id>> edges_of(Workspace& workspace, const RowStreams<Id>& rows,
                          Direction direction = Direction::forward) {
  Writer<Edge<Id>> edges(workspace);
  auto items = rows.items.read();
  std::uint32_t row = 0;
  rows.lengths.read().for_each([&](std::uint32_t length) {
    for (const Id own{row++}; length > 0; --length) {
      const Id other = items.take();
      edges.push(direction == Direction::forward ? Edge<Id>{own, other} : Edge<Id>{other, own});
    }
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
