// Hub labels and the residual graph. Together they cover every pair that has a path and that no
// landmark joins.
#pragma once

#include <cstdint>

#include "methods/hybrid/building/label_gain.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

using labels::HubLabeller;
using labels::LandmarkBits;

/// The edges that a search follows where the labels are incomplete.
enum class SearchedEdges : bool {
  stored,    ///< Those that the file has anyway.
  residual,  ///< Those that no landmark or hub joins, in lists of their own.
};

struct HubCover {
  SearchedEdges searched;
  std::uint32_t nodes = 0;
  std::uint32_t hubs = 0;
  BothWays<RowStreams<std::uint32_t>> labels{};
  HubLabeller::Stop stop = HubLabeller::Stop::complete;
  /// The forward edges that no landmark or hub joins. It has no rows if it was not computed.
  RowStreams<Component> residual{};
  /// For each node, 0 if a search need not pass through it. Empty if the labels are complete.
  ComponentValues<std::uint32_t> open_edges{};

  [[nodiscard]] bool complete() const { return stop == HubLabeller::Stop::complete; }
  /// An upper bound on the bytes that `write` adds to the file.
  [[nodiscard]] std::uint64_t file_bytes() const;

  void write(Workspace& workspace, IndexWriter& file);
};

/// Computes labels within `limits`. Here `limits.bytes` applies to the whole cover, with any lists
/// of residual edges. If no cover is that small, returns the smallest cover.
HubCover make_cover(Workspace& workspace, const Dag& dag,
                    const BothWays<Stream<LandmarkBits>>& landmarks, const ReachEstimates& reach,
                    SearchedEdges searched, const HubLabeller::Limits& limits,
                    const LabelRivals& rivals);

}  // namespace reach::hybrid
