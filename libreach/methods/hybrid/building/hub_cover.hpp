// Hub labels and the residual graph. Between them they cover every pair that has a path and shares
// no landmark.
#pragma once

#include <cstdint>

#include "labels/building/hub_labeller.hpp"
#include "methods/hybrid/building/reach_estimate.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

using labels::HubLabeller;
using labels::LandmarkBits;

struct HubCover {
  std::uint32_t nodes = 0;
  std::uint32_t hubs = 0;
  BothWays<RowStreams<std::uint32_t>> labels;
  HubLabeller::Stop stop = HubLabeller::Stop::complete;
  /// Unless the labels are complete: the forward edges that they leave to a search.
  RowStreams<Component> residual;
  bool heads = false;

  [[nodiscard]] bool complete() const { return stop == HubLabeller::Stop::complete; }
  /// Whether searches are long enough to repay heads.
  [[nodiscard]] bool wants_heads() const;
  [[nodiscard]] bool lacks_heads() const { return !complete() && wants_heads() && !heads; }
  /// No less than the room that `write` takes, and exactly that without heads.
  [[nodiscard]] std::uint64_t file_bytes() const;

  void write(Workspace& workspace, IndexWriter& file) &&;
};

/// Labels within `limits`, whose `bytes` here stand for the whole cover. If none is that small,
/// returns the smallest.
HubCover make_cover(Workspace& workspace, const Dag& dag,
                    const BothWays<Stream<LandmarkBits>>& landmarks, const ReachEstimates& reach,
                    const HubLabeller::Limits& limits);

}  // namespace reach::hybrid
