#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "external/time_forward.hpp"

namespace reach {

/// Visits the components in the order of `direction`, and carries values along `rows`, which are
/// some or all of the neighbours in that direction.
///
/// `visit(component, received, degree)` gets the merge of all values that earlier components sent
/// to `component`, and returns the value to send to its neighbours. Takes one pass over the rows.
/// See TimeForwardQueue for `Value` and for the memory.
template <class Value, class Visit>
void sweep(Workspace& workspace, const RowStreams<Component>& rows, Direction direction,
           Visit&& visit) {
  constexpr std::size_t lead = 24;
  const auto count = static_cast<std::uint32_t>(rows.lengths.size());
  TimeForwardQueue<Value> queue(workspace, count, direction);
  auto degrees = rows.lengths.read(direction);
  auto targets = rows.items.read(direction);
  for (std::uint32_t rank = 0; rank < count; ++rank) {
    const Component component{direction == Direction::forward ? rank : count - 1 - rank};
    std::uint32_t degree = degrees.take();
    const Value sent = visit(component, queue.receive(), degree);
    for (; degree > 0; --degree) {
      const auto next = targets.peek();
      if (next.size() > lead) queue.prefetch(raw(next[lead]));
      queue.send(raw(next.front()), sent);
      targets.skip(1);
    }
  }
}

/// `{make(forward), make(backward)}` for two sweeps over `components` components, in parallel if
/// that is faster.
template <class Value, class Make>
auto both_sweeps(Workspace& workspace, std::uint64_t components, const Make& make) {
  return both_at_once(workspace, bytes_for_table(workspace, components * sizeof(Value)), make);
}

}  // namespace reach
