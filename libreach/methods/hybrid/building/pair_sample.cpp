#include "methods/hybrid/building/pair_sample.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>

#include "base/random.hpp"
#include "methods/hybrid/building/tuning.hpp"
#include "methods/hybrid/word_filter.hpp"

namespace reach::hybrid {
namespace {

/// A uniform sample of the profiles that threads offer. It keeps the nodes with the least hashes,
/// so it does not depend on the order of the offers.
class Reservoir {
 public:
  void offer(const Profile& profile) {
    if (hash_of(profile) > greatest_.load(std::memory_order_relaxed)) return;
    const std::scoped_lock lock(mutex_);
    kept_.push_back(profile);
    if (kept_.size() == 2 * tuning::sampled_nodes) trim();
  }

  std::span<const Profile> finish() {
    trim();
    std::ranges::sort(kept_, {}, hash_of);
    return kept_;
  }

 private:
  static std::uint64_t hash_of(const Profile& profile) { return scramble(profile.node); }

  void trim() {
    if (kept_.size() <= tuning::sampled_nodes) return;
    std::ranges::nth_element(kept_, kept_.begin() + tuning::sampled_nodes, {}, hash_of);
    greatest_ = hash_of(kept_[tuning::sampled_nodes]);
    kept_.resize(tuning::sampled_nodes);
  }

  std::atomic<std::uint64_t> greatest_ = ~std::uint64_t{0};
  alignas(64) std::mutex mutex_;
  std::vector<Profile> kept_;
};

/// Totals and extremes over all nodes.
struct Census {
  Census() { least.summary = {{{}, 0, ~0U}, {{}, 0, ~0U}}; }

  /// Widens the extremes to include `low` and `high`. To include one profile, pass it as both.
  void widen(const Profile& low, const Profile& high) {
    most.node = std::max(most.node, high.node);
    for (const Direction side : directions) {
      most.level[side] = std::max(most.level[side], high.level[side]);
      most.paths[side].merge(high.paths[side]);
      most.summary[side].merge(high.summary[side]);
      least.summary[side].low = std::max(least.summary[side].low, low.summary[side].low);
      least.summary[side].high = std::min(least.summary[side].high, low.summary[side].high);
    }
  }

  void merge(const Census& other) {
    widen(other.least, other.most);
    reachable_pairs += other.reachable_pairs;
    for (const Direction side : directions) reaching[side] += other.reaching[side];
  }

  Profile least{};
  Profile most{};
  std::uint64_t reachable_pairs = 0;
  BothWays<std::uint64_t> reaching{};
};

}  // namespace

NodeSample::NodeSample(Workspace& workspace, const Profiles& profiles) {
  workspace.meter.start("choosing fields", 5 * profiles.size());
  Reservoir all;
  BothWays<Reservoir> reaching;
  const auto count_part = [&](Part part) {
    Census own;
    const Slice nodes = part.of(profiles.size());
    auto reach = profiles.reach.forward.read(nodes);
    profiles.for_each(nodes, [&](const Profile& profile) {
      all.offer(profile);
      own.widen(profile, profile);
      own.reachable_pairs += reach.take();
      for (const Direction side : directions) {
        if (!profile.summary[side].shares_candidate(profile.summary[side])) continue;
        reaching[side].offer(profile);
        ++own.reaching[side];
      }
    });
    return own;
  };
  Census census;
  for (const Census& part : in_parts(workspace, profiles.size(), count_part)) census.merge(part);
  most_ = census.most;
  least_ = profiles.size() == 0 ? most_ : census.least;
  reachable_pairs_ = static_cast<double>(census.reachable_pairs);

  const auto keep = [&](Reservoir& reservoir, std::uint64_t population) {
    const auto kept = reservoir.finish();
    nodes_.insert(nodes_.end(), kept.begin(), kept.end());
    return Stratum{nodes_.size() - kept.size(), kept.size(), static_cast<double>(population)};
  };
  all_ = keep(all, profiles.size());
  reaching_ =
      both_ways([&](Direction side) { return keep(reaching[side], census.reaching[side]); });
}

Feature NodeSample::whole(Field::Kind kind, Direction side) const {
  Feature feature{kind, side};
  feature.least = feature.number(least_);
  feature.width =
      static_cast<unsigned>(std::bit_width((feature.number(most_) - feature.least) | 1U));
  return feature;
}

Feature NodeSample::whole_path(unsigned path) const {
  const std::uint32_t length = most_.paths.backward.of[path];
  return {.kind = Field::Kind::level,
          .side = Direction::forward,
          .width = static_cast<unsigned>(std::bit_width(length)),
          .bit = path,
          .path_length = length};
}

WeightedPairs NodeSample::uniform_pairs(std::span<const WordLayout> words) const {
  return draw(all_, all_, false, words);
}

WeightedPairs NodeSample::joined_pairs(std::span<const WordLayout> words) const {
  WeightedPairs sample = draw(reaching_.forward, reaching_.backward, true, words);
  sample.weight *= reaching_.forward.population * reaching_.backward.population /
                   std::max(reachable_pairs_, 1.0);
  return sample;
}

WeightedPairs NodeSample::draw(const Stratum& from, const Stratum& to, bool joined,
                               std::span<const WordLayout> words) const {
  std::vector<detail::WordTest> tests;
  std::vector<std::vector<std::uint64_t>> values;
  for (const WordLayout& layout : words) {
    tests.push_back(test_of(fields_of({&layout, 1})));
    make_words(layout, nodes_, values.emplace_back(nodes_.size()));
  }
  std::vector<PathTest> paths;
  for (const auto path : paths_of(words)) paths.emplace_back(fields_of(words), path);
  const auto is_wanted = [&](std::size_t a, std::size_t b) {
    bool wanted = nodes_[a].summary.forward.shares_candidate(nodes_[b].summary.backward) == joined;
    for (std::size_t i = 0; wanted && i < tests.size(); ++i) {
      wanted = (tests[i].refutes(values[i][a], values[i][b]) |
                tests[i].joins(values[i][a], values[i][b])) == 0;
    }
    return wanted && std::ranges::none_of(paths, [&](const PathTest& path) {
             return path.joins(values[path.word][a], values[path.word][b]);
           });
  };

  constexpr std::size_t tries_for_a_pair = 16;
  const std::size_t count = std::min(tuning::sampled_pairs, 4 * all_.size);
  Random random(words.size());
  WeightedPairs sample;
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
