#include "condense/levels.hpp"

namespace reach {

ComponentValues<std::uint32_t> levels(Workspace& workspace, const Neighbours& graph,
                                      Direction direction) {
  const Direction order = opposite(direction);
  Writer<std::uint32_t> found(workspace);
  sweep<Greatest>(workspace, graph, order, [&](Component /*component*/, Greatest level) {
    found.push(level.value);
    return Greatest{level.value + 1};
  });
  return {found.finish(), order};
}

}  // namespace reach
