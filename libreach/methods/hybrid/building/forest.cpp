#include "methods/hybrid/building/forest.hpp"

namespace reach::hybrid {
namespace {

/// Sorts by parent. Both ends are counted in turns of the forest's direction.
struct Branch {
  std::uint64_t size;
  std::uint32_t child;
  std::uint32_t parent;
};

}  // namespace

Column<Subtree> number_forest(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                              Direction direction) {
  // Leaves first: add up the sizes.
  Writer<std::uint32_t> sizes(workspace);
  Writer<Branch> unsorted(workspace);
  {
    TimeForwardQueue<Sum> below(workspace, dag.components, Direction::backward);
    auto behind = outlooks[opposite(direction)].read(opposite(direction));
    for (std::uint32_t turn = dag.components; turn-- > 0;) {
      const std::uint32_t size = below.receive().value + 1;
      sizes.push(size);
      if (const std::uint32_t parent = behind.take().parent; parent != Outlook::no_parent) {
        const std::uint32_t parent_turn = raw(dag.at_turn(parent, direction));
        below.send(parent_turn, {size});
        unsorted.push({size, turn, parent_turn});
      }
    }
  }

  // Roots first: share out each one's positions among its children. No child has position 0.
  auto sizes_in_turn = sizes.finish().read(Direction::backward);
  auto branches = sorted(workspace, unsorted.finish()).read();
  TimeForwardQueue<Greatest> given(workspace, dag.components);
  Writer<Subtree> subtrees(workspace);
  std::uint32_t next_root = 0;
  for (std::uint32_t turn = 0; turn < dag.components; ++turn) {
    Subtree subtree{given.receive().value, sizes_in_turn.take()};
    if (subtree.position == 0)
      subtree.position = std::exchange(next_root, next_root + subtree.size);
    subtrees.push(subtree);
    for (auto next = subtree.position + 1; !branches.empty() && branches.front().parent == turn;) {
      const Branch branch = branches.take();
      given.send(branch.child, {next});
      next += static_cast<std::uint32_t>(branch.size);
    }
  }
  return {subtrees.finish(), direction};
}

}  // namespace reach::hybrid
