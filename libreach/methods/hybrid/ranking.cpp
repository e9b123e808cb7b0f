#include "methods/hybrid/ranking.hpp"

#include <bit>
#include <cmath>
#include <cstdlib>

#include "random.hpp"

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
    for_each_profile(dag, outlooks, [&](const Profile& profile) {
      const double degrees = (in.take() + 1.0) * (out.take() + 1.0);
      if (degrees == 1) return;
      const double pairs_per_entry =
          profile.ancestors * profile.descendants / (profile.ancestors + profile.descendants);
      const double score = degrees * pairs_per_entry * (1 + random.fraction());
      scores.push(
          std::bit_cast<std::uint64_t>(Scored{profile.component, static_cast<float>(score)}));
    });
  }
  return transformed(workspace, sorted(workspace, scores.finish()).read(Direction::backward),
                     [](std::uint64_t key) { return std::bit_cast<Scored>(key).component; });
}

}  // namespace reach::hybrid
