// Hub labels and the residual graph. Together they cover every pair that has a path and that no
// landmark joins.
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
  /// If the labels are incomplete: the forward edges that a search must follow.
  RowStreams<Component> residual;
  bool heads = false;

  [[nodiscard]] bool complete() const { return stop == HubLabeller::Stop::complete; }
  /// Whether searches are long enough for heads to pay.
  [[nodiscard]] bool wants_heads() const;
  [[nodiscard]] bool lacks_heads() const { return !complete() && wants_heads() && !heads; }
  /// An upper bound on the bytes that `write` adds to the file. It is exact if there are no heads.
  [[nodiscard]] std::uint64_t file_bytes() const;

  void write(Workspace& workspace, IndexWriter& file) &&;
};

/// Computes labels within `limits`. Here `limits.bytes` applies to the whole cover, with the
/// residual graph. If no cover is that small, returns the smallest cover.
HubCover make_cover(Workspace& workspace, const Dag& dag,
                    const BothWays<Stream<LandmarkBits>>& landmarks, const ReachEstimates& reach,
                    const HubLabeller::Limits& limits);

}  // namespace reach::hybrid
