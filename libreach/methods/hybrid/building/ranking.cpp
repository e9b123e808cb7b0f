// A hub with A ancestors and D descendants joins A * D pairs for A + D label entries, so hubs are
// ranked by that ratio. In a deep graph the ratio alone would take hubs from the middle outwards,
// and each hub would label half the graph again. But the landmarks have cut such a graph into
// slices, and no hub's search goes past its slice. So A and D are capped at the size of a slice.
// The degree and a little noise then decide, which spreads the hubs evenly.
#include "methods/hybrid/building/ranking.hpp"

#include <bit>
#include <cmath>

#include "base/random.hpp"
#include "external/sort.hpp"
#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {

Stream<Component> rank_hubs(Workspace& workspace, const Neighbours& graph,
                            const ReachEstimates& estimates) {
  struct Scored {
    Component node;
    float score;  // Positive floats sort as their bits do.
  };
  Writer<std::uint64_t> scores(workspace);
  {
    const auto nodes = static_cast<std::uint32_t>(graph.forward.lengths.size());
    const double most_reach = nodes / tuning::hub_slices + 1;
    auto degree = both_ways([&](Direction side) { return graph[side].lengths.read(); });
    auto reach = both_ways([&](Direction side) { return estimates[side].read(); });
    Random random(2);
    for (std::uint32_t node = 0; node < nodes; ++node) {
      const double degrees = (degree.forward.take() + 1.0) * (degree.backward.take() + 1.0);
      const double above = std::min<double>(reach.backward.take(), most_reach);
      const double below = std::min<double>(reach.forward.take(), most_reach);
      if (degrees == 1) continue;
      const double score = above * below / (above + below) * std::sqrt(std::sqrt(degrees)) *
                           (1 + random.fraction() / 5);
      scores.push(std::bit_cast<std::uint64_t>(Scored{Component{node}, static_cast<float>(score)}));
    }
  }
  return transformed(workspace, sorted(workspace, scores.finish()).read(Direction::backward),
                     [](std::uint64_t key) { return std::bit_cast<Scored>(key).node; });
}

}  // namespace reach::hybrid
