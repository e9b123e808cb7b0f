// One step of the decomposition: a graph into a spanning forest and a smaller summary graph. The
// nodes of every graph are numbered in a topological order, as components are.
#pragma once

#include "format/rdd.hpp"
#include "labels/building/forest.hpp"

namespace reach::rdd {

using format::rdd::Node;

/// The paper's mDFS. When an arc leads to a node whose parent is on the current path, that node
/// moves under the arc's tail: a cross arc and a tree arc become a tree arc and a forward arc.
labels::Forest modified_forest(Workspace& workspace, const Adjacency& graph);

/// Node a reaches node b if b is in a's subtree, or else if a's exit reaches b's entry in
/// `summary`.
struct Decomposition {
  Buffer<Node> nodes;
  RowStreams<Component> summary;
};

/// The summary has the ends of the cross arcs and the critical nodes, joined by the cross arcs and
/// by the paths of the forest. Linear time, and one sort.
Decomposition decompose(Workspace& workspace, const Adjacency& graph, const labels::Forest& forest);

}  // namespace reach::rdd
