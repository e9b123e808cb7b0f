#pragma once

#include <cstdint>

#include "external/join.hpp"

namespace reach {

/// One record for each component, stored in the order of the sweep that wrote them.
template <class T>
struct ComponentValues {
  Stream<T> records;
  Direction order = Direction::forward;

  [[nodiscard]] Reader<T> read(Direction direction = Direction::forward) const {
    return records.read(direction == order ? Direction::forward : Direction::backward);
  }

  /// The records of a range of components, ascending.
  [[nodiscard]] Reader<T> read(Slice some) const {
    if (order == Direction::backward) some.first = records.size() - some.end();
    return records.read(some, order);
  }
};

/// The column must outlive the table.
template <class T>
LookupTable<T> table_of(const ComponentValues<T>& column) {
  return {column.records.size(), [&column](std::uint64_t first, std::span<T> values) {
            column.read(Slice{first, values.size()}).take(values);
          }};
}

/// A whole column in memory, by component.
template <class T>
Buffer<T> load(Workspace& workspace, const ComponentValues<T>& column) {
  Buffer<T> records(workspace.budget, column.records.size());
  column.read().take(records);
  return records;
}

/// The stream of `change(record)` for each component in ascending order. `change` must have no
/// state.
template <class T, class Change>
auto mapped(Workspace& workspace, const ComponentValues<T>& column, const Change& change) {
  return by_slices(workspace, column.records.size(),
                   [&](Slice own) { return transformed(workspace, column.read(own), change); });
}

}  // namespace reach
