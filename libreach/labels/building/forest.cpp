#include "labels/building/forest.hpp"

namespace reach::labels {

Buffer<Ranks> post_order(Workspace& workspace, const Adjacency& graph, TraversalOrder order) {
  Buffer<Ranks> ranks(workspace.budget, graph.size());
  std::uint32_t next = 0;
  const auto enter = [&](Component component) { ranks[raw(component)].first = next; };
  const auto leave = [&](Component component) {
    Ranks& left = ranks[raw(component)];
    left.lowest = left.own = next++;
    for (const Component child : graph[component]) {
      left.lowest = std::min(left.lowest, ranks[raw(child)].lowest);
    }
  };
  depth_first(workspace, graph, order, enter, do_nothing, leave);
  return ranks;
}

Forest::Forest(Workspace& workspace, std::uint32_t components)
    : parents(workspace.budget, components), upwards(workspace.budget, components) {
  for (std::uint32_t i = 0; i < components; ++i) parents[i] = Component{i};
}

Buffer<Interval> Forest::subtrees(Workspace& workspace) const {
  // Holds the size of a component's subtree until the component is placed. From then on it holds
  // the end of the positions that the component's children have not yet taken.
  Buffer<std::uint32_t> size_or_end(workspace.budget, parents.size());
  for (const Component each : upwards) {
    ++size_or_end[raw(each)];
    if (!is_root(each)) size_or_end[raw(parent(each))] += size_or_end[raw(each)];
  }

  Buffer<Interval> intervals(workspace.budget, parents.size());
  auto end_for_roots = static_cast<std::uint32_t>(parents.size());
  for (std::size_t i = upwards.size(); i-- > 0;) {
    const Component each = upwards[i];
    std::uint32_t& end = is_root(each) ? end_for_roots : size_or_end[raw(parent(each))];
    const Interval taken{end - size_or_end[raw(each)], end - 1};
    intervals[raw(each)] = taken;
    end = taken.first;
    size_or_end[raw(each)] = taken.last;
  }
  return intervals;
}

Forest tree_cover(Workspace& workspace, const Adjacency& graph) {
  Forest forest(workspace, graph.size());
  Component* next = forest.upwards.data();
  depth_first(workspace, graph, {}, do_nothing, do_nothing, [&](Component component) {
    *next++ = component;
    for (const Component child : graph[component]) {
      if (forest.is_root(child)) forest.parents[raw(child)] = component;
    }
  });
  return forest;
}

}  // namespace reach::labels
