#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "labels/building/hub_labeller.hpp"
#include "labels/building/list_sweep.hpp"

namespace reach::hybrid {

/// A hub's index in the ranking.
using HubRank = std::uint16_t;

/// Makes each node's label the union of its children's labels, in the order of a ListSweep.
///
/// Nodes are taken in *batches*. Threads merge the labels of the children that precede the batch,
/// which in a wide graph are nearly all. One thread then adds the children within the batch. The
/// labels depend neither on the threads nor on the memory.
class HubLabelMerger {
 public:
  /// `of_hub` has the landmarks of each hub, against `side`. Needs 128 spare bytes for each hub,
  /// and holds most of the spare memory.
  HubLabelMerger(Workspace& workspace, const Dag& dag, Direction side,
                 std::span<const labels::LandmarkBits> of_hub);

  /// From now on, labels have only the best `hubs` hubs. The number must not grow.
  void keep_best(std::uint32_t hubs) { hubs_ = hubs; }

  /// Starts a batch, which has space for at least one node.
  void start_batch();
  [[nodiscard]] bool has_space() const;
  /// Adds the next node to the batch. Its label takes no hub that shares one of its `landmarks`,
  /// and none that ranks below its `own` rank.
  void add(labels::LandmarkBits landmarks, std::optional<HubRank> own);
  void end_batch();

  /// The label of the batch's next node, unsorted. It is valid until the next batch starts.
  std::span<const HubRank> take();

 private:
  struct Node {
    labels::LandmarkBits landmarks;
    std::uint32_t hubs;          ///< The label may have the hubs below this rank.
    std::uint32_t first;         ///< In `received_`.
    std::uint32_t length;        ///< In `received_`.
    std::uint32_t children_end;  ///< In `children_`.
    std::uint32_t most_length;   ///< An upper bound on the length of the finished label.
  };

  /// Removes the hubs that repeat, or that a node may not have. One thread uses a filter at a time.
  class alignas(64) Filter {
   public:
    Filter(Budget& budget, std::span<const labels::LandmarkBits> of_hub)
        : of_hub_(of_hub), last_pass_(budget, of_hub.size()) {}

    /// Moves the hubs that stay to the front, and returns their number.
    std::uint32_t apply(const Node& node, std::span<HubRank> hubs);

   private:
    std::span<const labels::LandmarkBits> of_hub_;
    Buffer<std::uint32_t> last_pass_;  ///< For each hub, the last call that met it.
    std::uint32_t pass_ = 0;
  };

  static std::vector<Filter> make_filters(Workspace& workspace,
                                          std::span<const labels::LandmarkBits> of_hub);
  [[nodiscard]] std::span<const HubRank> label_at(std::uint32_t place) const {
    return {window_.data() + ends_[place], window_.data() + ends_[place + 1]};
  }
  /// Appends `hubs` to the `length` hubs at `start`, where there is space for twice the kept
  /// hubs. Filters them if they would not fit.
  void append(const Node& node, HubRank* start, std::uint32_t& length,
              std::span<const HubRank> hubs);
  void send_window();

  ThreadPool& threads_;
  std::uint32_t hubs_;
  std::size_t batch_entries_;
  std::vector<Filter> filters_;
  Buffer<HubRank> received_;  ///< From the children that precede the batch.
  Buffer<Node> nodes_;
  Buffer<std::uint32_t> children_;  ///< The places of the children within the batch.
  labels::ListSweep<HubRank> sweep_;
  Buffer<HubRank> window_;      ///< The labels of the window, end to end.
  Buffer<std::uint32_t> ends_;  ///< The label at `place` ends at `ends_[place + 1]`.

  std::uint32_t first_place_ = 0;  ///< Of the batch.
  std::uint32_t added_ = 0;
  std::uint32_t taken_ = 0;
  std::uint32_t received_count_ = 0;
  std::uint32_t child_count_ = 0;
  std::uint64_t most_end_ = 0;  ///< An upper bound on the end of the batch's labels in `window_`.
};

}  // namespace reach::hybrid
