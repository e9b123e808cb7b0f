// In a deep graph, most nodes are close to a longest path in both directions. So two numbers for
// each node decide all pairs except those that are close together, for which a search is short. The
// path does the work of as many hubs as it has nodes, as in Jagadish, "A compression technique to
// materialize transitive closure".
#include "methods/hybrid/building/longest_path.hpp"

#include "condense/sweep.hpp"
#include "format/residual.hpp"

namespace reach::hybrid {
namespace {

using format::residual::PathPlaces;

struct Path {
  Stream<Component> nodes;
  Stream<std::uint32_t> reaching;  ///< For each node, how many nodes of the path reach it.
};

/// Extends the path greedily. The next node is the first node that the path's end reaches and whose
/// level equals the length that remains.
Path find_path(Workspace& workspace, const Dag& dag) {
  Writer<Component> nodes(workspace);
  Writer<std::uint32_t> reaching(workspace);
  auto levels = dag.level.forward.read();
  std::uint32_t length = 0;
  sweep<Greatest>(workspace, dag.neighbours.forward, Direction::forward,
                  [&](Component node, Greatest count, std::uint32_t /*degree*/) {
                    if (levels.take() + 1 == dag.levels - length && count.value == length) {
                      nodes.push(node);
                      count.value = ++length;
                    }
                    reaching.push(count.value);
                    return count;
                  });
  return {nodes.finish(), reaching.finish()};
}

ComponentValues<PathPlaces> places_of(Workspace& workspace, const Dag& dag, Path path) {
  Writer<PathPlaces> places(workspace);
  auto nodes = std::move(path.nodes).read(Direction::backward);
  auto reaching = std::move(path.reaching).read(Direction::backward);
  sweep<Greatest>(workspace, dag.neighbours.backward, Direction::backward,
                  [&](Component node, Greatest reached, std::uint32_t /*degree*/) {
                    if (!nodes.empty() && nodes.front() == node) {
                      nodes.skip(1);
                      ++reached.value;
                    }
                    places.push({dag.levels - reached.value, reaching.take()});
                    return reached;
                  });
  return {places.finish(), Direction::backward};
}

}  // namespace

std::uint64_t longest_path_bytes(std::uint64_t nodes) {
  return IndexWriter::padded(nodes * sizeof(PathPlaces));
}

void write_longest_path(Workspace& workspace, const Dag& dag, IndexWriter& file) {
  workspace.meter.start("following a longest path",
                        2 * dag.records() + 3 * std::uint64_t{dag.components});
  const ComponentValues<PathPlaces> places = places_of(workspace, dag, find_path(workspace, dag));
  file.write(format::residual::longest_path, places.read(), Need::optional);
}

}  // namespace reach::hybrid
