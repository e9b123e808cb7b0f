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
  const std::uint32_t nodes = graph.forward.count();
  const double most_reach = nodes / tuning::hub_slices + 1;
  const auto scored = by_slices(workspace, nodes, [&](Slice own) {
    Writer<Scored> scores(workspace);
    auto degree = both_ways([&](Direction side) { return graph[side].lengths.read(own); });
    auto reach = both_ways([&](Direction side) { return estimates[side].read(own); });
    for (auto node = static_cast<std::uint32_t>(own.first); node < own.end(); ++node) {
      const double degrees = (degree.forward.take() + 1.0) * (degree.backward.take() + 1.0);
      const double above = std::min<double>(reach.backward.take(), most_reach);
      const double below = std::min<double>(reach.forward.take(), most_reach);
      if (degrees == 1) continue;
      const double score = above * below / (above + below) * std::sqrt(std::sqrt(degrees));
      scores.push({Component{node}, static_cast<float>(score)});
    }
    return scores.finish();
  });
  auto keys = by_slices(workspace, scored.size(), [&](Slice own) {
    Random random(2);
    for (std::uint64_t i = 0; i < own.first; ++i) random.next();  // Compiles to one addition.
    return transformed(workspace, scored.read(own), [&](Scored each) {
      each.score = static_cast<float>(each.score * (1 + random.fraction() / 5));
      return ~std::bit_cast<std::uint64_t>(each);  // So that the best hub sorts first.
    });
  });
  return mapped(workspace, sorted(workspace, std::move(keys)),
                [](std::uint64_t key) { return std::bit_cast<Scored>(~key).node; });
}

}  // namespace reach::hybrid
