// Tiers 3 and 4. Between them they cover every pair that has a path and shares no landmark.
#pragma once

#include <cstdint>
#include <optional>

#include "labels/building/hub_labeller.hpp"
#include "methods/hybrid/building/records.hpp"
#include "store/index_writer.hpp"

namespace reach::hybrid {

struct Cover {
  std::uint32_t components = 0;
  std::uint32_t hubs = 0;
  BothWays<RowStreams<std::uint32_t>> labels;
  HubLabeller::Stop stop = HubLabeller::Stop::complete;
  /// Unless the labels are complete: the forward edges that they leave to a search.
  RowStreams<Component> residual;
  bool signatures = false;

  [[nodiscard]] bool complete() const { return stop == HubLabeller::Stop::complete; }
  /// No less than the room that `write` takes, and exactly that without signatures.
  [[nodiscard]] std::uint64_t file_bytes() const;

  void write(Workspace& workspace, IndexWriter& file) &&;
};

/// Labels within `limits`, whose `bytes` here stand for the whole cover. If none is that small,
/// returns the smallest.
Cover make_cover(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                 const Records& records, bool with_far_landmarks, HubLabeller::Limits limits);

}  // namespace reach::hybrid
