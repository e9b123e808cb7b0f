#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "condense/table_sweep.hpp"
#include "external/time_forward.hpp"

namespace reach {

/// Visits the components in the order of `direction`, and carries values along the edges in that
/// direction.
///
/// `visit(component, received)` gets the merge of all values that earlier components sent to
/// `component`, and returns the value to send to its neighbours. It is called on this thread. Takes
/// one pass over the edges. See TimeForwardQueue for `Value` and for the memory.
template <class Value, class Visit>
void sweep(Workspace& workspace, const Neighbours& graph, Direction direction, Visit&& visit) {
  const std::uint32_t count = graph.forward.count();
  if (count * sizeof(Value) <= workspace.spare()) {
    return TableSweep<Value>(workspace, graph[opposite(direction)], direction).run(visit);
  }

  TimeForwardQueue<Value> queue(workspace, count, direction);
  auto degrees = graph[direction].lengths.read(direction);
  auto targets = graph[direction].items.read(direction);
  for (std::uint32_t rank = 0; rank < count; ++rank) {
    const Component component{direction == Direction::forward ? rank : count - 1 - rank};
    const Value sent = visit(component, queue.receive());
    targets.take_prefetched(
        degrees.take(), [&](Component ahead) { queue.prefetch(raw(ahead)); },
        [&](Component target) { queue.send(raw(target), sent); });
  }
}

/// `{make(forward), make(backward)}` for two sweeps over `components` components, in parallel if
/// that is faster.
template <class Value, class Make>
auto both_sweeps(Workspace& workspace, std::uint64_t components, const Make& make) {
  return both_at_once(workspace, bytes_for_table(workspace, components * sizeof(Value)), make);
}

}  // namespace reach
