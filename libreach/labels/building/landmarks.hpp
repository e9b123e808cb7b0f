// Chooses landmarks, and computes which of them each component reaches. With `side` forward, the
// bits are for landmarks among a component's descendants; with backward, among its ancestors.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "condense/adjacency.hpp"
#include "condense/sweep.hpp"
#include "format/common.hpp"

namespace reach::labels {

/// For each component, a `Value` that sums up all that the component reaches in direction `side`,
/// itself included. Takes one sweep, in any budget.
///
/// The value of landmark `i` gets `set(i)`. `add_own(value)` may add more; it is called once for
/// each component, in the order of `opposite(side)`.
template <class Value, class AddOwn>
ComponentValues<Value> sweep_landmarks(Workspace& workspace, const Dag& dag, Direction side,
                                       std::span<const Component> landmarks,
                                       const AddOwn& add_own) {
  const Direction order = opposite(side);
  std::vector<std::pair<Component, unsigned>> pending;  // The next landmark to be visited is last.
  pending.reserve(landmarks.size());
  for (const Component landmark : landmarks) pending.emplace_back(landmark, pending.size());
  std::ranges::sort(pending);
  if (order == Direction::forward) std::ranges::reverse(pending);

  Writer<Value> values(workspace);
  sweep<Value>(workspace, dag.neighbours, order, [&](Component component, Value value) {
    add_own(value);
    for (; !pending.empty() && pending.back().first == component; pending.pop_back()) {
      value.set(pending.back().second);
    }
    values.push(value);
    return value;
  });
  return {values.finish(), order};
}

inline constexpr std::size_t landmarks_per_sweep = 64;

/// For each component, a bit for each of the first 64 `landmarks` that it reaches in direction
/// `side`, itself included. Works in memory; `graph` has the successors.
Buffer<std::uint64_t> landmarks_reached(Workspace& workspace, const Adjacency& graph,
                                        Direction side, std::span<const Component> landmarks);

/// A stream, ordered by component, for each word of landmark bits in a record. Takes two sweeps for
/// every 32 landmarks.
std::vector<Stream<std::uint32_t>> landmark_words(Workspace& workspace, const Dag& dag,
                                                  std::span<const Component> landmarks);

/// The components that touch an edge, by descending `score(in-degree, out-degree)`. Ties are broken
/// at random, so that the components of a long path are not taken in order. Takes one sort.
Stream<Component> by_degree(Workspace& workspace, const Dag& dag,
                            std::uint64_t (*score)(std::uint64_t in, std::uint64_t out));

}  // namespace reach::labels
