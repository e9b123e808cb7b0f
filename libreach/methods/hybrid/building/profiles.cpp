#include "methods/hybrid/building/profiles.hpp"

#include <algorithm>
#include <bit>

#include "base/random.hpp"
#include "labels/building/landmarks.hpp"
#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {
namespace {

/// Keeps the nodes with the highest scores. Among equal scores, the node offered first wins.
class BestNodes {
 public:
  explicit BestNodes(std::size_t count) : count_(count) {}

  void offer(double score, Component node) {
    if (best_.size() == count_) {
      if (score <= best_.back().first) return;
      best_.pop_back();
    }
    const auto lower = [&](const auto& other) { return other.first < score; };
    best_.emplace(std::ranges::find_if(best_, lower), score, node);
  }

  /// The nodes of `other` must come after the nodes already offered.
  void merge(const BestNodes& other) {
    for (const auto& [score, node] : other.best_) offer(score, node);
  }

  /// Appends the best nodes that `nodes` lacks, until `nodes` has `total` entries.
  void add_to(std::vector<Component>& nodes, std::size_t total) const {
    for (const auto& [score, node] : best_) {
      if (nodes.size() < total && std::ranges::count(nodes, node) == 0) nodes.push_back(node);
    }
  }

 private:
  std::size_t count_;
  std::vector<std::pair<double, Component>> best_;
};

/// Seeds have high degrees, as in FERRARI. Supportive vertices lie between many pairs, as in
/// O'Reach.
struct Candidates {
  BestNodes by_degree{tuning::seed_candidates};
  BestNodes by_reach{max_candidates};
  std::vector<BestNodes> by_slice{tuning::level_slices, BestNodes(1)};

  void merge(const Candidates& later) {
    by_degree.merge(later.by_degree);
    by_reach.merge(later.by_reach);
    for (std::size_t i = 0; i < by_slice.size(); ++i) by_slice[i].merge(later.by_slice[i]);
  }
};

Candidates candidates_among(Slice nodes, const Dag& dag, const ReachEstimates& estimates) {
  Candidates best;
  auto level = dag.level.backward.read(nodes);
  auto reach = both_ways([&](Direction side) { return estimates[side].read(nodes); });
  auto degree = both_ways([&](Direction side) { return dag.neighbours[side].lengths.read(nodes); });
  for (std::uint64_t number = nodes.first; number < nodes.end(); ++number) {
    const auto node = static_cast<Component>(number);
    const double degrees = (degree.forward.take() + 1.0) * (degree.backward.take() + 1.0);
    const double pairs = static_cast<double>(reach.forward.take()) * reach.backward.take();
    best.by_degree.offer(degrees, node);
    best.by_reach.offer(pairs, node);
    best.by_slice[level.take() * tuning::level_slices / dag.levels].offer(pairs * degrees, node);
  }
  return best;
}

void choose_candidates(Workspace& workspace, const Dag& dag, Profiles& profiles) {
  const auto parts = in_parts(workspace, dag.components, [&](Part part) {
    return candidates_among(part.of(dag.components), dag, profiles.reach);
  });
  Candidates best;
  for (const Candidates& part : parts) best.merge(part);
  best.by_degree.add_to(profiles.candidates, dag.components / 2);
  profiles.seeds = profiles.candidates.size();
  for (const BestNodes& slice : best.by_slice) slice.add_to(profiles.candidates, max_candidates);
  best.by_reach.add_to(profiles.candidates, max_candidates);
}

/// Three Bloom filters side by side, of 8, 24 and 64 bits. A narrow filter tells small sets apart,
/// and a wide filter tells large sets apart.
void set_bloom_bits(std::uint32_t run, Summary& summary) {
  const std::uint64_t hash = scramble(run);
  summary.set(max_candidates + static_cast<unsigned>(hash % 8));
  summary.set(max_candidates + 8 + static_cast<unsigned>((hash >> 8U) % 24));
  summary.set(max_candidates + 32 + static_cast<unsigned>(hash >> 58U));
}

}  // namespace

Profiles::Profiles(Workspace& workspace, const Dag& dag, const Positions& positions)
    : levels(dag.level) {
  workspace.meter.start("estimating reach", 3 * dag.records());
  reach = estimate_reach(workspace, dag);
  workspace.meter.start("choosing landmarks",
                        2 * dag.records() + 7 * std::uint64_t{dag.components});
  choose_candidates(workspace, dag, *this);
  const auto run_shift = static_cast<unsigned>(std::bit_width(dag.components / tuning::bloom_runs));
  summaries = both_sweeps<Summary>(workspace, dag.components, [&](Direction side) {
    auto own = positions[side].read(opposite(side));
    return labels::sweep_landmarks<Summary>(workspace, dag, side, candidates,
                                            [&](Summary& summary) {
                                              const std::uint32_t position = own.take();
                                              summary.merge({{}, position, position});
                                              set_bloom_bits(position >> run_shift, summary);
                                            });
  });
}

}  // namespace reach::hybrid
