#pragma once

#include <cstdint>

#include "base/ids.hpp"
#include "external/row_streams.hpp"

namespace reach {

/// An edge between vertices or between components.
template <class Id>
struct Edge {
  Id from;
  Id to;
};

/// Visits the edges that a part of `rows` lists, in their order.
template <class Id, class Visit>
void for_each_edge(const RowStreams<Id>& rows, Part part, const Visit& visit) {
  const Slice own = rows.rows_of(part);
  RowsReader<Id> lists(rows, own);
  for (std::uint64_t row = own.first; row < own.end(); ++row) {
    lists.take([&](Id to) { visit(Edge<Id>{static_cast<Id>(row), to}); });
  }
}

/// As above, and also passes the record of `values` for the source of each edge.
template <class Id, class Value, class Visit>
void for_each_edge(const RowStreams<Id>& rows, Part part, const Stream<Value>& values,
                   const Visit& visit) {
  const Slice own = rows.rows_of(part);
  RowsReader<Id> lists(rows, own);
  auto row = static_cast<std::uint32_t>(own.first);
  values.read(own).for_each([&](const Value& value) {
    lists.take([&](Id to) { visit(Edge<Id>{static_cast<Id>(row), to}, value); });
    ++row;
  });
}

}  // namespace reach
