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

/// The rows of the same graph with every edge turned around. One sort.
template <class Id>
RowStreams<Id> transposed(Workspace& workspace, const RowStreams<Id>& rows) {
  Writer<Edge<Id>> edges(workspace);
  std::uint32_t row = 0;
  {
    auto items = rows.items.read();
    rows.lengths.read().for_each([&](std::uint32_t length) {
      for (; length > 0; --length) edges.push({items.take(), Id{row}});
      ++row;
    });
  }
  return rows_of(workspace, edges.finish(), row);
}

}  // namespace reach
