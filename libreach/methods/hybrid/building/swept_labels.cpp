// A node's label is the union of its neighbours' labels. A hub adds itself, and drops the hubs that
// rank below it. So the best hub on a path is in the labels of both ends, unless a landmark joins
// them. The labels are longer than those of HubLabeller, which also drops a hub if a better hub
// lies on some other path.
//
// The labels for fewer hubs are prefixes of these. So the sweeps start with many hubs, and give up
// the worst hubs whenever the labels grow too fast.
#include "methods/hybrid/building/swept_labels.hpp"

#include <algorithm>

#include "labels/building/list_sweep.hpp"
#include "labels/building/stage_progress.hpp"

namespace reach::hybrid {
namespace {

using labels::HubLabeller;
using labels::LandmarkBits;

class LabelSweeper {
 public:
  /// An upper bound on the memory for each hub, in all tables.
  static constexpr std::size_t hub_bytes = 64;

  LabelSweeper(Workspace& workspace, const Dag& dag, Stream<Component> hubs,
               std::uint64_t most_entries)
      : workspace_(workspace),
        dag_(dag),
        hubs_(std::move(hubs)),
        kept_(static_cast<std::uint32_t>(hubs_.size())),
        most_entries_(most_entries),
        by_node_(workspace.budget, kept_),
        entries_of_(workspace.budget, kept_) {
    std::uint32_t rank = 0;
    hubs_.read().for_each([&](Component node) {
      by_node_[rank] = {node, rank};
      ++rank;
    });
    std::ranges::sort(by_node_);
  }

  /// The rows have ranks of hubs, and are in the order of `opposite(side)`.
  RowStreams<std::uint32_t> sweep(Direction side, const BothWays<Stream<LandmarkBits>>& landmarks) {
    const Direction order = opposite(side);
    const auto of_hub = load(workspace_, gather(workspace_, hubs_, table_of(landmarks[order])));
    Buffer<std::uint32_t> last_seen(workspace_.budget, kept_);
    Buffer<std::uint32_t> label(workspace_.budget, kept_);
    auto own_landmarks = landmarks[side].read(order);
    labels::ListSweep<std::uint32_t> sweep(workspace_, dag_, side);
    // The window has the length of each label, and then its entries.
    Buffer<std::uint32_t> window(workspace_.budget, sweep.spare() / 2 / sizeof(std::uint32_t));
    Buffer<std::uint32_t> starts(workspace_.budget, window.size() / 2);
    const auto visit_label = [&](std::uint32_t place, const auto& visit) {
      for (const std::uint32_t hub : std::span(&window[starts[place]] + 1, window[starts[place]])) {
        if (hub < kept_) visit(hub);
      }
      return true;
    };

    RowsWriter<std::uint32_t> rows(workspace_);
    labels::StageProgress progress(workspace_, "labelling hubs", dag_.components);
    for (std::uint32_t rank = 0, used = 0; rank < dag_.components; ++rank, progress.step()) {
      if (used + 1 + kept_ > window.size() || sweep.window_size() == starts.size()) {
        static_cast<void>(sweep.send_window(visit_label));
        used = 0;
      }
      const LandmarkBits own = own_landmarks.take();
      const std::uint32_t own_rank = rank_of(dag_.at_rank(rank, order));
      std::uint32_t size = 0;
      const auto add = [&](std::uint32_t hub) {
        if (hub < kept_ && hub <= own_rank && std::exchange(last_seen[hub], rank + 1) <= rank &&
            !own.meets(of_hub[hub])) {
          label[size++] = hub;
        }
      };
      add(own_rank);
      sweep.advance([&](std::uint32_t place) { visit_label(place, add); }, add);

      const auto entries = label.first(size);
      std::ranges::sort(entries);
      rows.add_row(entries);
      starts[sweep.window_size() - 1] = used;
      window[used] = size;
      std::ranges::copy(entries, &window[used] + 1);
      used += 1 + size;
      count(entries, side == Direction::forward ? (rank + 1.0) / dag_.components : 1);
    }
    return rows.finish();
  }

  /// Drops the hubs that were given up, and gives the best hub the highest number.
  RowStreams<std::uint32_t> finish(const RowStreams<std::uint32_t>& swept, Direction side) {
    RowsWriter<std::uint32_t> rows(workspace_);
    std::vector<std::uint32_t> label;
    for (RowsReader lists(swept, opposite(side)); !lists.empty(); label.clear()) {
      lists.take([&](std::uint32_t hub) {
        if (hub < kept_) label.push_back(kept_ - 1 - hub);
      });
      std::ranges::sort(label);
      rows.add_row(label);
    }
    return rows.finish();
  }

  [[nodiscard]] std::vector<Component> kept_hubs() const {
    std::vector<Component> hubs;
    for (const auto& [node, rank] : by_node_) {
      if (rank < kept_) hubs.push_back(node);
    }
    return hubs;
  }

 private:
  struct Hub {
    Component node;
    std::uint32_t rank;
    auto operator<=>(const Hub&) const = default;
  };

  /// The highest number if the node is no hub.
  [[nodiscard]] std::uint32_t rank_of(Component node) const {
    const auto* const hub = std::ranges::lower_bound(by_node_, node, {}, &Hub::node);
    return hub != by_node_.end() && hub->node == node ? hub->rank : ~0U;
  }

  /// Labels grow along a sweep, so the entries must keep to their share of the limit early on.
  void count(std::span<const std::uint32_t> label, double progress) {
    for (const std::uint32_t hub : label) ++entries_of_[hub];
    entries_ += label.size();
    const double most = static_cast<double>(most_entries_) * std::min(1.0, 0.125 + 2 * progress);
    while (static_cast<double>(entries_) > most) entries_ -= entries_of_[--kept_];
  }

  Workspace& workspace_;
  const Dag& dag_;
  Stream<Component> hubs_;  ///< The best first.
  std::uint32_t kept_;      ///< The hubs of this rank and beyond have been given up.
  std::uint64_t most_entries_;
  std::uint64_t entries_ = 0;  ///< Of the hubs that are kept.
  Buffer<Hub> by_node_;
  Buffer<std::uint64_t> entries_of_;
};

}  // namespace

SweptLabels sweep_labels(Workspace& workspace, const Dag& dag,
                         const BothWays<Stream<LandmarkBits>>& landmarks,
                         const Stream<Component>& ranking, const HubLabeller::Limits& limits) {
  // The window then has space for the longest label, and the entries take 16 bits in the file.
  const std::uint64_t hubs = std::min<std::uint64_t>(
      {workspace.spare() / 4 / LabelSweeper::hub_bytes, 1U << 16U, ranking.size(), limits.hubs});
  const std::uint64_t empty_bytes = HubLabeller::file_bytes(dag.components, 1, {1, 1});
  LabelSweeper sweeper(
      workspace, dag,
      transformed(workspace, ranking.read({0, hubs}), [](Component node) { return node; }),
      (limits.bytes - std::min(limits.bytes, empty_bytes)) / sizeof(std::uint16_t));
  const auto swept = both_ways([&](Direction side) { return sweeper.sweep(side, landmarks); });
  std::vector<Component> kept = sweeper.kept_hubs();
  const bool is_at_limit = kept.size() < hubs || hubs == limits.hubs;
  return {std::move(kept),
          both_ways([&](Direction side) { return sweeper.finish(swept[side], side); }),
          is_at_limit ? HubLabeller::Stop::limit : HubLabeller::Stop::memory};
}

}  // namespace reach::hybrid
