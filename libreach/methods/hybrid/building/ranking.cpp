// A hub with A ancestors and D descendants joins AD pairs for A + D entries, so it ranks by the
// ratio. In a deep graph that alone would take hubs from the middle outwards, each labelling half
// the graph again. But the landmarks have cut such a graph into slices, and no hub reaches past its
// slice: with reach capped at that, the degree and a little noise decide, and hubs spread evenly.
#include "methods/hybrid/building/ranking.hpp"

#include <bit>
#include <cmath>

#include "base/random.hpp"

namespace reach::hybrid {

Stream<Component> rank_hubs(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                            const Neighbours& graph) {
  struct Scored {
    Component component;
    float score;  // Positive floats sort as their bits do.
  };
  Writer<std::uint64_t> scores(workspace);
  {
    auto out = graph.forward.lengths.read();
    auto in = graph.backward.lengths.read();
    Random random(2);
    const double most_reach = dag.components / 64.0 + 1;
    for_each_profile(dag, outlooks, [&](const Profile& profile) {
      const double degrees = (in.take() + 1.0) * (out.take() + 1.0);
      if (degrees == 1) return;
      const double above = std::min(profile.ancestors, most_reach);
      const double below = std::min(profile.descendants, most_reach);
      const double score = above * below / (above + below) * std::sqrt(std::sqrt(degrees)) *
                           (1 + random.fraction() / 5);
      scores.push(
          std::bit_cast<std::uint64_t>(Scored{profile.component, static_cast<float>(score)}));
    });
  }
  return transformed(workspace, sorted(workspace, scores.finish()).read(Direction::backward),
                     [](std::uint64_t key) { return std::bit_cast<Scored>(key).component; });
}

}  // namespace reach::hybrid
