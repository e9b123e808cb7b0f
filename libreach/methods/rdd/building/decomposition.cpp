// A node's crossing range spans the heads of the cross arcs that start anywhere in its subtree.
// Definitions 1 and 3 of the paper give a start node the range of its own arcs alone. They
// therefore lose the exit of a subtree if the arcs of its topmost start node stay inside it while
// an arc of a lower start node leaves.
//
// With the wider range, the critical nodes are found by counting the children whose ranges leave a
// subtree. This replaces the linked lists of the paper's Algorithm 2.
#include "methods/rdd/building/decomposition.hpp"

namespace reach::rdd {
namespace {

using namespace reach::labels;
using format::rdd::no_anchor;

/// The reasons for which a node belongs to the summary graph.
struct Roles {
  bool start;     ///< A cross arc starts here.
  bool end;       ///< A cross arc ends here.
  bool critical;  ///< Cross arcs leave its subtree from below two of its children.

  [[nodiscard]] bool any() const { return start || end || critical; }
};

class Decomposer {
 public:
  Decomposer(Workspace& workspace, const Adjacency& graph, const Forest& forest)
      : workspace_(workspace),
        graph_(graph),
        forest_(forest),
        nodes_(workspace.budget, graph.size()),
        roles_(workspace.budget, graph.size()) {
    const Buffer<Interval> subtrees = forest.subtrees(workspace);
    for (std::uint32_t i = 0; i < graph.size(); ++i)
      nodes_[i] = {subtrees[i], no_anchor, no_anchor};
  }

  Decomposition run() && {
    find_exits();
    RowStreams<Component> summary = summarize();
    return {std::move(nodes_), std::move(summary)};
  }

 private:
  /// Whether the arc is a cross arc. Any other arc is in the forest, or parallels a forest path.
  [[nodiscard]] bool crosses(std::uint32_t from, Component to) const {
    return !nodes_[from].subtree.holds(nodes_[raw(to)].subtree.last);
  }

  /// Works from the leaves up. The exits that it sets are still nodes of the current graph.
  void find_exits() {
    Buffer<Interval> ranges(workspace_.budget, graph_.size());
    StageProgress progress(workspace_, "finding critical nodes", graph_.size());
    for (std::uint32_t i = graph_.size(); i-- > 0; progress.step()) {
      Node& node = nodes_[i];
      Interval& range = ranges[i] = node.subtree;
      for (const Component next : graph_[Component{i}]) {
        const Node& head = nodes_[raw(next)];
        Interval beyond{head.subtree.last, head.subtree.last};
        if (crosses(i, next)) {
          roles_[i].start = roles_[raw(next)].end = true;
        } else if (forest_.parent(next) == Component{i}) {
          beyond = ranges[raw(next)];
          if (beyond.first < node.subtree.first || beyond.last > node.subtree.last) {
            roles_[i].critical = node.exit != no_anchor;
            node.exit = head.exit;
          }
        }
        range = {std::min(range.first, beyond.first), std::max(range.last, beyond.last)};
      }
      if (roles_[i].start || roles_[i].critical) node.exit = i;
    }
  }

  /// Works from the roots down. Afterwards, both anchors are nodes of the summary graph.
  RowStreams<Component> summarize() {
    // For a node of the summary graph, its number in that graph. For any other node, the number of
    // its lowest ancestor that is in the summary graph.
    Buffer<std::uint32_t> numbers(workspace_.budget, graph_.size());
    Writer<Edge<Component>> arcs(workspace_);
    std::uint32_t count = 0;
    for (std::uint32_t i = 0; i < graph_.size(); ++i) {
      const std::uint32_t parent = raw(forest_.parent(Component{i}));
      const std::uint32_t above = parent == i ? no_anchor : numbers[parent];
      numbers[i] = roles_[i].any() ? count++ : above;
      nodes_[i].entry = roles_[i].end ? numbers[i] : nodes_[parent].entry;
      if (roles_[i].any() && above != no_anchor) {
        arcs.push({Component{above}, Component{numbers[i]}});
      }
    }
    for (std::uint32_t i = 0; i < graph_.size(); ++i) {
      if (nodes_[i].exit != no_anchor) nodes_[i].exit = numbers[nodes_[i].exit];
      for (const Component next : graph_[Component{i}]) {
        if (crosses(i, next)) arcs.push({Component{numbers[i]}, Component{numbers[raw(next)]}});
      }
    }
    workspace_.meter.start("sorting a summary graph");
    return rows_of(workspace_, arcs.finish(), count);
  }

  Workspace& workspace_;
  const Adjacency& graph_;
  const Forest& forest_;
  Buffer<Node> nodes_;
  Buffer<Roles> roles_;
};

}  // namespace

Forest modified_forest(Workspace& workspace, const Adjacency& graph) {
  Forest forest(workspace, graph.size());
  Buffer<bool> on_path(workspace.budget, graph.size());
  Component* next = forest.upwards.data();
  const auto enter = [&](Component node) { on_path[raw(node)] = true; };
  const auto follow = [&](Component from, Component to, bool first_time) {
    if (first_time || on_path[raw(forest.parent(to))]) forest.parents[raw(to)] = from;
  };
  const auto leave = [&](Component node) {
    on_path[raw(node)] = false;
    *next++ = node;
  };
  // Children are visited in descending order; in ascending order no node could ever move.
  // Descending order with the moves leaves fewer nodes in the summary graphs.
  depth_first(workspace, graph, {std::nullopt, true}, enter, follow, leave);
  return forest;
}

Decomposition decompose(Workspace& workspace, const Adjacency& graph, const Forest& forest) {
  return Decomposer(workspace, graph, forest).run();
}

}  // namespace reach::rdd
