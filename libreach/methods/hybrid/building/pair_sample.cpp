#include "methods/hybrid/building/pair_sample.hpp"

#include <algorithm>
#include <bit>

#include "base/random.hpp"
#include "methods/hybrid/building/tuning.hpp"
#include "methods/hybrid/words.hpp"

namespace reach::hybrid {
namespace {

/// A uniform sample of what it is offered.
struct Reservoir {
  void offer(const Profile& profile) {
    ++offered;
    if (kept.size() < tuning::sampled_nodes) return kept.push_back(profile);
    const std::uint64_t place = (scramble(offered) >> 32U) * offered >> 32U;
    if (place < kept.size()) kept[place] = profile;
  }

  std::vector<Profile> kept;
  std::uint64_t offered = 0;
};

}  // namespace

NodeSample::NodeSample(const Profiles& profiles) {
  Reservoir all;
  BothWays<Reservoir> reaching;
  least_.summary = {{{}, 0, ~0U}, {{}, 0, ~0U}};
  auto reach = profiles.reach.forward.read();
  profiles.for_each({0, profiles.size()}, [&](const Profile& profile) {
    all.offer(profile);
    reachable_pairs_ += reach.take();
    most_.node = profile.node;
    for (const Direction side : directions) {
      const Summary& summary = profile.summary[side];
      if (summary.candidates().meets(summary.candidates())) reaching[side].offer(profile);
      most_.level[side] = std::max(most_.level[side], profile.level[side]);
      most_.rank[side] = std::max(most_.rank[side], profile.rank[side]);
      most_.summary[side].merge(summary);
      least_.summary[side].low = std::max(least_.summary[side].low, summary.low);
      least_.summary[side].high = std::min(least_.summary[side].high, summary.high);
    }
  });
  if (all.offered == 0) least_ = most_;

  const auto keep = [&](const Reservoir& reservoir) {
    nodes_.insert(nodes_.end(), reservoir.kept.begin(), reservoir.kept.end());
    return Stratum{nodes_.size() - reservoir.kept.size(), reservoir.kept.size(),
                   static_cast<double>(reservoir.offered)};
  };
  all_ = keep(all);
  reaching_ = both_ways([&](Direction side) { return keep(reaching[side]); });
}

Feature NodeSample::whole(Field::Kind kind, Direction side) const {
  Feature feature{kind, side};
  feature.least = feature.number(least_);
  feature.width =
      static_cast<unsigned>(std::bit_width((feature.number(most_) - feature.least) | 1U));
  return feature;
}

PairSample NodeSample::uniform_pairs(std::span<const WordLayout> words) const {
  return draw(all_, all_, false, words);
}

PairSample NodeSample::joined_pairs(std::span<const WordLayout> words) const {
  PairSample sample = draw(reaching_.forward, reaching_.backward, true, words);
  sample.weight *= reaching_.forward.population * reaching_.backward.population /
                   std::max(reachable_pairs_, 1.0);
  return sample;
}

PairSample NodeSample::draw(const Stratum& from, const Stratum& to, bool joined,
                            std::span<const WordLayout> words) const {
  std::vector<detail::WordTest> tests;
  std::vector<std::vector<std::uint64_t>> values;
  for (const WordLayout& layout : words) {
    tests.push_back(test_of(fields_of(layout, 0)));
    make_words(layout, nodes_, values.emplace_back(nodes_.size()));
  }
  const auto is_wanted = [&](std::size_t a, std::size_t b) {
    const auto ahead = nodes_[a].summary.forward.candidates();
    bool wanted = ahead.meets(nodes_[b].summary.backward.candidates()) == joined;
    for (std::size_t i = 0; wanted && i < tests.size(); ++i) {
      wanted = (tests[i].refutes(values[i][a], values[i][b]) |
                tests[i].joins(values[i][a], values[i][b])) == 0;
    }
    return wanted;
  };

  constexpr std::size_t tries_for_a_pair = 16;
  const std::size_t count = std::min(tuning::sampled_pairs, 4 * all_.size);
  Random random(words.size());
  PairSample sample;
  std::size_t tries = 0;
  for (; sample.pairs.size() < count && tries < tries_for_a_pair * count; ++tries) {
    const std::size_t a = from.first + random.below(from.size);
    const std::size_t b = to.first + random.below(to.size);
    if (is_wanted(a, b)) sample.pairs.emplace_back(a, b);
  }
  sample.weight = 1.0 / static_cast<double>(std::max<std::size_t>(tries, 1));
  return sample;
}

}  // namespace reach::hybrid
