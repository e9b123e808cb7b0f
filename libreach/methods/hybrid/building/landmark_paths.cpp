// A *landmark path* is a sequence of landmarks of which each reaches the next. A node reaches the
// last few of them and is reached by the first few, so two counts stand for thousands of landmark
// bits. See Jagadish, "A compression technique to materialize transitive closure". In a deep graph
// most nodes soon reach such a path, and the path soon reaches most nodes. So one path decides all
// pairs but near ones, and further paths, which wander elsewhere, decide many of those.
//
// Path 0 is a longest path. Each other path is a random walk in both directions from a random node,
// so the separate parts of a graph get paths by their sizes. A walk that soon meets a dead end
// decides few pairs, and is not chosen for the words.
#include "methods/hybrid/building/landmark_paths.hpp"

#include "base/random.hpp"
#include "condense/sweep.hpp"
#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {
namespace {

/// A bit for each path that a node is a landmark of.
using PathSet = std::uint8_t;
static_assert(8 * sizeof(PathSet) >= path_candidates);

/// The distance between the landmarks of a path, which lets a count fit in 15 bits.
std::uint32_t stride_of(const Dag& dag) { return dag.levels / 0x7FF0 + 1; }

/// The landmarks of the random walks in one direction, from one scan of the rows.
ComponentValues<PathSet> walk_randomly(Workspace& workspace, const Dag& dag, Direction direction) {
  struct Walker {
    std::uint32_t node;
    std::uint32_t steps = 0;
  };
  const std::uint32_t stride = stride_of(dag);
  Random random(3);
  std::array<Walker, path_candidates> walkers{};
  for (Walker& walker : walkers)
    walker.node = static_cast<std::uint32_t>(random.below(dag.components));

  Writer<PathSet> members(workspace);
  auto degrees = dag.neighbours[direction].lengths.read(direction);
  auto neighbours = dag.neighbours[direction].items.read(direction);
  for (std::uint32_t rank = 0; rank < dag.components; ++rank) {
    const std::uint32_t node = direction == Direction::forward ? rank : dag.components - 1 - rank;
    const std::uint32_t degree = degrees.take();
    unsigned own = 0;
    std::array<std::uint64_t, path_candidates> choices{};
    unsigned here = 0;
    for (unsigned path = 1; path < path_candidates; ++path) {
      if (walkers[path].node != node) continue;
      here |= 1U << path;
      if (walkers[path].steps++ % stride == 0) own |= 1U << path;
      // Some walks mostly take the nearest or the furthest neighbour, and so stay in one region.
      const bool is_steady = path % 2 == 0 && random.below(tuning::steps_between_turns) != 0;
      choices[path] = !is_steady      ? random.below(std::max(degree, 1U))
                      : path % 4 == 0 ? 0
                                      : degree - 1;
    }
    std::uint32_t place = 0;
    neighbours.take(degree, [&](Component next) {
      for (unsigned path = 1; here >> path != 0; ++path) {
        if ((here >> path & 1U) != 0 && choices[path] == place) walkers[path].node = raw(next);
      }
      ++place;
    });
    members.push(static_cast<PathSet>(own));
  }
  return {members.finish(), direction};
}

/// Counts for each node the landmarks that reach it in `direction`. `landmarks_at(received)` gives
/// the paths that the next node is a landmark of.
template <class LandmarksAt>
ComponentValues<PathCounts> count_landmarks(Workspace& workspace, const Dag& dag,
                                            Direction direction, const LandmarksAt& landmarks_at) {
  Writer<PathCounts> counts(workspace);
  sweep<PathCounts>(workspace, dag.neighbours, direction,
                    [&](Component /*node*/, PathCounts received) {
                      const PathSet own = landmarks_at(received);
                      for (unsigned path = 0; own >> path != 0; ++path) {
                        if ((own >> path & 1U) != 0) ++received.of[path];
                      }
                      counts.push(received);
                      return received;
                    });
  return {counts.finish(), direction};
}

}  // namespace

BothWays<ComponentValues<PathCounts>> count_path_landmarks(Workspace& workspace, const Dag& dag) {
  if (dag.levels < tuning::least_levels_for_paths) return {};
  workspace.meter.start("following long paths",
                        4 * dag.records() + 4 * std::uint64_t{dag.components});
  const auto walks = both_at_once(
      workspace, 0, [&](Direction side) { return walk_randomly(workspace, dag, side); });

  Writer<PathSet> chosen(workspace);
  BothWays<ComponentValues<PathCounts>> counts;
  {
    auto walked = both_ways([&](Direction side) { return walks[side].read(); });
    auto levels = dag.level.forward.read();
    const std::uint32_t stride = stride_of(dag);
    std::uint32_t length = 0;
    counts.backward = count_landmarks(workspace, dag, Direction::forward, [&](PathCounts received) {
      // The longest path goes on to the first node that its end reaches and that has the rest
      // ahead.
      const bool is_next =
          levels.take() + 1 + length * stride == dag.levels && received.of[0] == length;
      length += is_next ? 1 : 0;
      const auto own =
          static_cast<PathSet>(walked.forward.take() | walked.backward.take() | (is_next ? 1 : 0));
      chosen.push(own);
      return own;
    });
  }
  auto members = chosen.finish().read(Direction::backward);
  counts.forward = count_landmarks(workspace, dag, Direction::backward,
                                   [&](PathCounts /*received*/) { return members.take(); });
  return counts;
}

}  // namespace reach::hybrid
