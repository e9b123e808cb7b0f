// A subtree is one interval for every ancestor of its root, so a component should hang from the
// parent with the most ancestors (Agrawal, Borgida and Jagadish, "Efficient management of
// transitive relationships in large data and knowledge bases"). Counting ancestors is as hard as
// the closure. Instead a parent's *weight* is the greatest sum of in-degrees along any path to it,
// which gives fewer intervals than an estimate of the count does. Siblings that share their second
// heaviest parent are adjacent, and so form one interval for that parent too.
//
// Components are identified here by their topological ranks in the forest's direction.
#include "condense/preorder.hpp"

#include <algorithm>
#include <limits>

#include "external/sort.hpp"

namespace reach {
namespace {

/// The two heaviest parents. Each is 0, or its weight in the high half and its rank plus one in the
/// low half.
struct HeaviestParents {
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  void merge(const HeaviestParents& other) {
    second = std::max({second, other.second, std::min(first, other.first)});
    first = std::max(first, other.first);
  }
};

/// An edge of the forest. Sorts by `parent`, then by `second_parent`. Both are ranks plus one.
struct ForestEdge {
  std::uint32_t size;
  std::uint32_t child;
  std::uint32_t second_parent;
  std::uint32_t parent;
};

/// The forest edge into each component, in order of rank and without its size. A root has the
/// parent 0.
Stream<ForestEdge> choose_parents(Workspace& workspace, const Dag& dag, Direction direction) {
  Writer<ForestEdge> branches(workspace);
  auto entering = dag.neighbours[opposite(direction)].lengths.read(direction);
  std::uint32_t rank = 0;
  sweep<HeaviestParents>(
      workspace, dag.neighbours, direction, [&](Component /*component*/, HeaviestParents parents) {
        branches.push({0, rank, static_cast<std::uint32_t>(parents.second),
                       static_cast<std::uint32_t>(parents.first)});
        const auto weight = std::min<std::uint64_t>((parents.first >> 32U) + entering.take(),
                                                    std::numeric_limits<std::uint32_t>::max());
        return HeaviestParents{weight << 32U | ++rank};
      });
  return branches.finish();
}

/// Adds up the sizes of the subtrees, from the leaves up.
Stream<ForestEdge> with_sizes(Workspace& workspace, Stream<ForestEdge> branches) {
  const auto count = static_cast<std::uint32_t>(branches.size());
  TimeForwardQueue<Sum> below(workspace, count, Direction::backward);
  return transformed(workspace, std::move(branches).read(Direction::backward),
                     [&](ForestEdge branch) {
                       branch.size = below.receive().value + 1;
                       if (branch.parent != 0) below.send(branch.parent - 1, {branch.size});
                       return branch;
                     });
}

}  // namespace

ComponentValues<std::uint32_t> preorder(Workspace& workspace, const Dag& dag, Direction direction) {
  auto branches =
      sorted(workspace, with_sizes(workspace, choose_parents(workspace, dag, direction))).read();

  // From the roots down, divides the positions that follow each component among its children.
  TimeForwardQueue<Greatest> given(workspace, dag.components);
  const auto place_children = [&](std::uint32_t parent, std::uint32_t position) {
    while (!branches.empty() && branches.front().parent == parent) {
      const ForestEdge branch = branches.take();
      given.send(branch.child, {position});
      position += branch.size;
    }
  };
  place_children(0, 0);
  Writer<std::uint32_t> positions(workspace);
  for (std::uint32_t rank = 0; rank < dag.components; ++rank) {
    const std::uint32_t position = given.receive().value;
    positions.push(position);
    place_children(rank + 1, position + 1);
  }
  return {positions.finish(), direction};
}

Positions preorders(Workspace& workspace, const Dag& dag) {
  workspace.meter.start("numbering intervals",
                        3 * dag.records() + 12 * std::uint64_t{dag.components});
  return both_sweeps<HeaviestParents>(workspace, dag.components, [&](Direction direction) {
    return preorder(workspace, dag, direction);
  });
}

}  // namespace reach
