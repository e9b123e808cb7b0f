#include "methods/oreach/building/supportive.hpp"

#include <array>
#include <functional>
#include <tuple>

#include "labels/building/charged_arrays.hpp"
#include "labels/building/depth_first.hpp"
#include "labels/building/landmarks.hpp"

namespace reach::oreach {
namespace {

using namespace reach::labels;

List<Component> candidates_for(Workspace& workspace, const BothWays<Buffer<std::uint32_t>>& levels,
                               SupportiveOptions options) {
  const Buffer<std::uint32_t>& depths = levels.backward;
  std::uint64_t deepest = 0;
  for (const std::uint32_t depth : depths) deepest = std::max<std::uint64_t>(deepest, depth);
  const auto widths = both_ways([&](Direction side) {
    Buffer<std::uint32_t> counts(workspace.budget, deepest + 1);
    for (const std::uint32_t level : levels[side]) ++counts[level];
    return counts;
  });
  // The central levels, from 1/5 to 4/5 of the depth, are where a component can have both many
  // ancestors and many descendants. A graph of two levels has none, so its first level is used.
  const std::uint64_t last_central = 4 * deepest / 5;
  const std::uint64_t first_central = std::min((deepest + 4) / 5, last_central);

  List<Component> slim(workspace);
  List<Component> central(workspace);
  for (std::uint32_t i = 0; i < depths.size(); ++i) {
    if (std::min(widths.forward[levels.forward[i]], widths.backward[depths[i]]) <= options.slim) {
      slim.push(Component{i});
    } else if (depths[i] >= first_central && depths[i] <= last_central) {
      central.push(Component{i});
    }
  }
  shuffle(slim.items(), Random(0));
  shuffle(central.items(), Random(1));
  slim.append(central.items());
  slim.resize(std::min(slim.size(), std::size_t{options.supportive} * options.candidates));
  return slim;
}

/// For each of the 64 bits, the number of `words` that have it set. The counters are bit-sliced,
/// with one word for each binary digit, so that one addition updates them all.
std::array<std::uint64_t, landmarks_per_sweep> count_bits(const Buffer<std::uint64_t>& words) {
  std::array<std::uint64_t, 32> digits{};
  for (std::uint64_t carries : words) {
    for (std::uint64_t* digit = digits.data(); carries != 0; ++digit) {
      carries &= std::exchange(*digit, *digit ^ carries);
    }
  }
  std::array<std::uint64_t, landmarks_per_sweep> counts{};
  for (std::size_t bit = 0; bit < counts.size(); ++bit) {
    for (std::size_t i = 0; i < digits.size(); ++i) counts[bit] |= (digits[i] >> bit & 1U) << i;
  }
  return counts;
}

}  // namespace

std::vector<Component> pick_supportive(Workspace& workspace, const Adjacency& graph,
                                       const BothWays<Buffer<std::uint32_t>>& levels,
                                       SupportiveOptions options) {
  struct Scored {
    std::uint64_t pairs;
    Component component;

    bool operator>(const Scored& other) const {
      return std::tie(pairs, component) > std::tie(other.pairs, other.component);
    }
  };
  const List<Component> candidates = candidates_for(workspace, levels, options);
  Buffer<Scored> scores(workspace.budget, candidates.size());
  for (std::size_t done = 0; done < scores.size(); done += landmarks_per_sweep) {
    const auto next = candidates.items().subspan(done);
    const auto seen_by = both_ways([&](Direction side) {
      return count_bits(landmarks_reached(workspace, graph, side, next));
    });
    for (std::size_t i = 0; i < std::min(next.size(), landmarks_per_sweep); ++i) {
      scores[done + i] = {seen_by.forward[i] * seen_by.backward[i], next[i]};
    }
  }

  std::sort(scores.begin(), scores.end(), std::greater());
  std::vector<Component> best;
  for (const Scored& each :
       scores.first(std::min<std::size_t>(scores.size(), options.supportive))) {
    best.push_back(each.component);
  }
  return best;
}

}  // namespace reach::oreach
