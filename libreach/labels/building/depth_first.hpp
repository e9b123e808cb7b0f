#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "base/random.hpp"
#include "condense/adjacency.hpp"
#include "labels/building/stage_progress.hpp"

namespace reach::labels {

template <class T>
void shuffle(std::span<T> items, Random random) {
  for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random.below(i)]);
}

/// The order in which a traversal visits the roots, and the children of each component: ascending,
/// or shuffled by `seed`; and then reversed if `reversed` is set.
struct TraversalOrder {
  std::optional<std::uint64_t> seed;
  bool reversed = false;
};

/// Traverses the graph depth-first from its sources. Calls `follow(from, to, first_time)` for each
/// edge, `enter(component)` before a component's edges, and `leave(component)` after them. Uses 13
/// bytes a component and 4 bytes an edge.
template <class Enter, class Follow, class Leave>
void depth_first(Workspace& workspace, const Adjacency& graph, TraversalOrder order,
                 const Enter& enter, const Follow& follow, const Leave& leave) {
  enum class State : std::uint8_t { root, waiting, entered };
  struct Frame {
    Component component;
    std::uint32_t children_left;  ///< These children are on top of `pending`.
  };
  StageProgress progress(workspace, "traversing", graph.size());
  Buffer<State> states(workspace.budget, graph.size());
  Buffer<Frame> path(workspace.budget, graph.size());
  Buffer<Component> pending(workspace.budget, graph.size() + graph.edges());
  std::size_t depth = 0;
  Component* top = pending.data();

  const auto arrange = [&](std::span<Component> siblings, std::uint64_t parent) {
    if (order.seed) shuffle(siblings, Random(scramble(*order.seed) + parent));
    if (!order.reversed) std::reverse(siblings.begin(), siblings.end());
  };
  const auto descend = [&](Component component) {
    const auto children = graph[component];
    states[raw(component)] = State::entered;
    path[depth++] = {component, static_cast<std::uint32_t>(children.size())};
    top = std::copy(children.begin(), children.end(), top);
    arrange({top - children.size(), top}, raw(component));
    for (const Component child : children) graph.prefetch(child);
    enter(component);
    progress.step();
  };

  for (std::uint32_t i = 0; i < graph.size(); ++i) {
    for (const Component child : graph[Component{i}]) states[raw(child)] = State::waiting;
  }
  for (std::uint32_t i = 0; i < graph.size(); ++i) {
    if (states[i] == State::root) *top++ = Component{i};
  }
  arrange({pending.data(), top}, graph.size());

  while (depth > 0 || top != pending.data()) {
    if (depth == 0) {
      descend(*--top);
    } else if (Frame& frame = path[depth - 1]; frame.children_left == 0) {
      leave(frame.component);
      --depth;
    } else {
      --frame.children_left;
      const Component child = *--top;
      const bool first_time = states[raw(child)] != State::entered;
      follow(frame.component, child, first_time);
      if (first_time) descend(child);
    }
  }
}

/// A callback for `depth_first` that the caller does not need.
inline constexpr auto do_nothing = [](auto... /*anything*/) {};

}  // namespace reach::labels
