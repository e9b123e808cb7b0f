#include "methods/hybrid/building/landmarks.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "base/random.hpp"
#include "format/hybrid.hpp"

namespace reach::hybrid {
namespace {

using format::hybrid::near_landmarks;

constexpr std::size_t sampled_pairs = 4096;
/// Of the far landmarks, so many are seeds and the rest are supportive vertices.
constexpr unsigned far_seeds = 16;

/// The components with the highest scores. Of equals, the first.
class Leaders {
 public:
  explicit Leaders(std::size_t count) : count_(count) {}

  void offer(double score, Component component) {
    if (best_.size() == count_) {
      if (score <= best_.back().first) return;
      best_.pop_back();
    }
    const auto place = std::find_if(best_.begin(), best_.end(),
                                    [&](const auto& other) { return other.first < score; });
    best_.emplace(place, score, component);
  }

  /// Adds those that are new, until there are `total` candidates.
  void fill(std::vector<Candidate>& candidates, std::size_t total, bool seed) const {
    for (const auto& leader : best_) {
      const auto same = [&](const Candidate& other) { return other.component == leader.second; };
      if (candidates.size() < total && std::none_of(candidates.begin(), candidates.end(), same)) {
        candidates.push_back({leader.second, seed});
      }
    }
  }

 private:
  std::size_t count_;
  std::vector<std::pair<double, Component>> best_;
};

bool any(const CandidateSet& set) { return (set[0] | set[1]) != 0; }

bool has(const CandidateSet& set, std::size_t candidate) {
  return ((set[candidate / 64] >> (candidate % 64)) & 1U) != 0;
}

}  // namespace

std::vector<Candidate> nominate(const Dag& dag, const Survey& outlooks) {
  constexpr std::size_t seeds = 32;
  // In a deep graph the best scores crowd in the middle, and would all decide the same pairs.
  constexpr std::size_t strata = 64;
  Leaders by_degree(seeds);
  Leaders by_reach(max_candidates);
  std::vector<Leaders> by_stratum(strata, Leaders(1));
  for_each_profile(dag, outlooks, [&](const Profile& profile) {
    const double pairs = profile.ancestors * profile.descendants;
    by_degree.offer(profile.degrees, profile.component);
    by_reach.offer(pairs, profile.component);
    by_stratum[profile.level * strata / dag.levels].offer(pairs * profile.degrees,
                                                          profile.component);
  });

  std::vector<Candidate> candidates;
  by_degree.fill(candidates, std::min<std::size_t>(seeds, dag.components / 2), true);
  for (const Leaders& stratum : by_stratum) stratum.fill(candidates, max_candidates, false);
  by_reach.fill(candidates, max_candidates, false);
  return candidates;
}

void Election::observe(Component component, const Sightings& sightings) {
  all_.offer({component, sightings});
  for (const Direction side : directions) {
    if (any(sightings[side])) sighted_[side].offer({component, sightings});
  }
}

/// For some pairs that have a path and some that have none, the candidates that would show it.
std::vector<CandidateSet> Election::sample_pairs() const {
  Random random(1);
  const std::size_t wanted = std::min(sampled_pairs, 4 * all_.entries().size());
  std::vector<CandidateSet> pairs;
  for (std::size_t tries = 0; tries < 16 * wanted && pairs.size() < wanted; ++tries) {
    const CandidateSet& ahead = sighted_.forward.draw(random).sightings.forward;
    const CandidateSet& behind = sighted_.backward.draw(random).sightings.backward;
    const CandidateSet between{ahead[0] & behind[0], ahead[1] & behind[1]};
    if (any(between)) pairs.push_back(between);
  }
  // Fewer of these, since later tiers say no more cheaply than yes.
  for (std::size_t tries = 0; tries < wanted; ++tries) {
    const auto& [first, from] = all_.draw(random);
    const auto& [last, to] = all_.draw(random);
    CandidateSet missed{};
    for (std::size_t i = 0; i < missed.size(); ++i) {
      missed[i] = (to.forward[i] & ~from.forward[i]) | (from.backward[i] & ~to.backward[i]);
    }
    if (first < last && any(missed)) pairs.push_back(missed);
  }
  return pairs;
}

// The greedy set cover.
void Election::decide(unsigned count) {
  const std::vector<CandidateSet> pairs = sample_pairs();
  using Bits = std::vector<std::uint64_t>;
  Bits undecided(pairs.size() / 64 + 1, ~std::uint64_t{0});
  std::vector<Bits> decides(candidates_.size(), Bits(undecided.size()));
  for (std::size_t i = 0; i < candidates_.size(); ++i) {
    for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
      decides[i][pair / 64] |= std::uint64_t{has(pairs[pair], i)} << (pair % 64);
    }
  }

  std::vector<std::size_t> left(candidates_.size());
  for (std::size_t i = 0; i < left.size(); ++i) left[i] = i;
  while (chosen_.size() < count && !left.empty()) {
    const bool any_kind = chosen_.size() < near_landmarks;
    const bool seed_wanted = this->count(true, true) < far_seeds &&
                             3 * this->count(true, true) <= this->count(true, false);
    std::vector<std::pair<bool, int>> merits;
    for (const std::size_t i : left) {
      int gain = 0;
      for (std::size_t word = 0; word < undecided.size(); ++word) {
        gain += std::popcount(decides[i][word] & undecided[word]);
      }
      merits.emplace_back(any_kind || candidates_[i].seed == seed_wanted, gain);
    }
    const auto best =
        left.begin() + (std::max_element(merits.begin(), merits.end()) - merits.begin());
    for (std::size_t word = 0; word < undecided.size(); ++word) {
      undecided[word] &= ~decides[*best][word];
    }
    chosen_.push_back(*best);
    left.erase(best);
  }

  marks_by_byte_.resize(sizeof(CandidateSet));
  for (std::size_t rank = 0; rank < chosen_.size(); ++rank) {
    for (unsigned value = 0; value < 256; ++value) {
      const std::uint64_t bit = (value >> (chosen_[rank] % 8)) & 1U;
      Marks& marks = marks_by_byte_[chosen_[rank] / 8][value];
      if (rank < near_landmarks) {
        marks.near |= bit << rank;
      } else {
        marks.far |= bit << (rank - near_landmarks);
      }
    }
  }
}

Marks Election::marks_of(const CandidateSet& reached) const {
  Marks marks{};
  if (!any(reached)) return marks;
  const auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof reached>>(reached);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    marks.far |= marks_by_byte_[i][bytes[i]].far;
    marks.near |= marks_by_byte_[i][bytes[i]].near;
  }
  return marks;
}

unsigned Election::count(bool far, bool seed) const {
  unsigned count = 0;
  for (std::size_t rank = 0; rank < chosen_.size(); ++rank) {
    if ((rank >= near_landmarks) == far && candidates_[chosen_[rank]].seed == seed) ++count;
  }
  return count;
}

}  // namespace reach::hybrid
