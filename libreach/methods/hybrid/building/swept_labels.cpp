// A node's label is the union of its neighbours' labels. A hub adds itself, and drops the hubs that
// rank below it. So the best hub on a path is in the labels of both ends, unless a landmark joins
// them. The labels are longer than those of HubLabeller, which also drops a hub if a better hub
// lies on some other path.
//
// The labels for fewer hubs are prefixes of these. So each sweep starts with many hubs, and gives
// up the worst hubs whenever its labels or its work grow too fast. Afterwards both directions
// are cut to the same hubs.
#include "methods/hybrid/building/swept_labels.hpp"

#include <algorithm>

#include "methods/hybrid/building/hub_label_merger.hpp"
#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {
namespace {

using labels::HubLabeller;
using labels::LandmarkBits;

/// An upper bound on the memory for each hub, in the tables of both sweeps.
constexpr std::size_t bytes_of_a_swept_hub = 128;

/// What some hubs cost in one direction.
struct SweepCost {
  std::uint64_t entries = 0;
  std::uint64_t work = 0;  ///< An entry counts once for each edge along which the sweep carries it.

  void add(const SweepCost& other) { *this = {entries + other.entries, work + other.work}; }
  void remove(const SweepCost& other) { *this = {entries - other.entries, work - other.work}; }
};

/// The labels of one direction.
struct SweptSide {
  RowStreams<HubRank> rows;       ///< Each is unsorted. In the order of the opposite direction.
  Stream<std::uint64_t> entries;  ///< For each hub that was kept, the labels that have it.
};

class LabelSweeper {
 public:
  /// `hubs` are the best first.
  LabelSweeper(Workspace& workspace, const Dag& dag, Stream<Component> hubs, SweepCost most)
      : workspace_(workspace), dag_(dag), hubs_(std::move(hubs)), most_(most) {
    std::uint32_t rank = 0;
    by_node_ = sorted(workspace, transformed(workspace, hubs_.read(), [&](Component node) {
                        return Hub{rank++, node};
                      }));
  }

  SweptSide sweep(Direction side, const BothWays<Stream<LandmarkBits>>& landmarks) const {
    const Direction order = opposite(side);
    auto kept = static_cast<std::uint32_t>(hubs_.size());
    SweepCost total;  // Of the hubs that are kept.
    const auto of_hub = load(workspace_, gather(workspace_, hubs_, table_of(landmarks[order])));
    Buffer<SweepCost> cost_of(workspace_.budget, kept);
    auto own_landmarks = landmarks[side].read(order);
    auto coming = by_node_.read(order);
    auto parent_counts = dag_.neighbours[order].lengths.read(order);
    HubLabelMerger merger(workspace_, dag_, side, of_hub);
    RowsWriter<HubRank> rows(workspace_);
    for (std::uint32_t rank = 0, end = 0; rank < dag_.components;) {
      for (merger.start_batch(); end < dag_.components && merger.has_space(); ++end) {
        std::optional<HubRank> own;
        if (!coming.empty() && coming.front().node == dag_.at_rank(end, order)) {
          own = static_cast<HubRank>(coming.take().rank);
        }
        merger.add(own_landmarks.take(), own);
      }
      for (merger.end_batch(); rank < end; ++rank) {
        const auto label = merger.take();
        rows.add_row(label);
        const std::uint64_t parents = parent_counts.take();
        if (label.empty()) continue;
        for (const HubRank hub : label) cost_of[hub].add({1, parents});
        total.add({label.size(), label.size() * parents});
        while (is_too_much(total, rank)) total.remove(cost_of[--kept]);
        merger.keep_best(kept);
      }
    }
    Writer<std::uint64_t> counts(workspace_);
    for (const SweepCost& cost : cost_of.first(kept)) counts.push(cost.entries);
    return {rows.finish(), counts.finish()};
  }

  /// The number of hubs for which the labels of both directions fit together.
  [[nodiscard]] std::uint32_t hubs_that_fit(const BothWays<SweptSide>& swept) const {
    auto counts = both_ways([&](Direction side) { return swept[side].entries.read(); });
    std::uint32_t hubs = 0;
    for (std::uint64_t entries = 0; !counts.forward.empty() && !counts.backward.empty(); ++hubs) {
      entries += counts.forward.take() + counts.backward.take();
      if (entries > most_.entries) break;
    }
    return hubs;
  }

  [[nodiscard]] std::vector<Component> best_hubs(std::uint32_t count) const {
    std::vector<Component> hubs;
    by_node_.read().for_each([&](Hub hub) {
      if (hub.rank < count) hubs.push_back(hub.node);
    });
    return hubs;
  }

 private:
  /// Sorts by `node`.
  struct Hub {
    std::uint32_t rank;
    Component node;
  };

  /// Labels grow along a sweep, so their cost must keep to its share of the limit early on.
  [[nodiscard]] bool is_too_much(const SweepCost& cost, std::uint32_t rank) const {
    const double share = std::min(1.0, 0.125 + 2 * (rank + 1.0) / dag_.components);
    return static_cast<double>(cost.entries) > share * static_cast<double>(most_.entries) ||
           static_cast<double>(cost.work) > share * static_cast<double>(most_.work);
  }

  Workspace& workspace_;
  const Dag& dag_;
  Stream<Component> hubs_;
  SweepCost most_;
  Stream<Hub> by_node_;
};

/// Keeps the best `hubs` hubs, and gives the best of them the highest number.
RowStreams<std::uint32_t> cut_labels(Workspace& workspace, const SweptSide& swept, Direction side,
                                     std::uint32_t hubs) {
  const auto cut = [&](Part part) {
    if (side == Direction::forward) part.index = part.count - 1 - part.index;
    const Slice own = swept.rows.rows_of(part);
    RowsWriter<std::uint32_t> rows(workspace);
    std::vector<std::uint32_t> label;
    for (RowsReader lists(swept.rows, own, opposite(side)); !lists.empty(); label.clear()) {
      lists.take([&](HubRank hub) {
        if (hub < hubs) label.push_back(hubs - 1 - hub);
      });
      std::ranges::sort(label);
      rows.add_row(label);
    }
    return rows.finish();
  };
  return concatenated(in_parts(workspace, swept.rows.records(), cut));
}

}  // namespace

SweptLabels sweep_labels(Workspace& workspace, const Dag& dag,
                         const BothWays<Stream<LandmarkBits>>& landmarks,
                         const Stream<Component>& ranking, const HubLabeller::Limits& limits) {
  // The window then has space for the longest label, and the entries take 16 bits in the file.
  const std::uint64_t most = std::min<std::uint64_t>(
      {workspace.spare() / 2 / bytes_of_a_swept_hub, 1U << 16U, ranking.size(), limits.hubs});
  const std::uint64_t empty_bytes = HubLabeller::file_bytes(dag.components, 1, {1, 1});
  LabelSweeper sweeper(
      workspace, dag,
      transformed(workspace, ranking.read({0, most}), [](Component node) { return node; }),
      {(limits.bytes - std::min(limits.bytes, empty_bytes)) / sizeof(std::uint16_t), limits.work});

  workspace.meter.start("labelling hubs", 6 * dag.records());
  const bool is_wide = dag.components / tuning::least_nodes_of_a_wide_level >= dag.levels;
  const std::size_t blocks =
      is_wide ? tuning::blocks_for_a_wide_sweep : tuning::least_blocks_for_swept_labels;
  const auto swept = both_at_once(workspace, blocks * workspace.blocks.block_bytes(),
                                  [&](Direction side) { return sweeper.sweep(side, landmarks); });
  const std::uint32_t hubs = sweeper.hubs_that_fit(swept);
  const auto cut = [&](Direction side) { return cut_labels(workspace, swept[side], side, hubs); };
  const bool is_at_limit = hubs < most || most == limits.hubs;
  return {sweeper.best_hubs(hubs), both_ways(cut),
          is_at_limit ? HubLabeller::Stop::limit : HubLabeller::Stop::memory};
}

}  // namespace reach::hybrid
