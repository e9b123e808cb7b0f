#pragma once

#include <cstdint>
#include <vector>

#include "labels/building/hub_labeller.hpp"

namespace reach::hybrid {

struct SweptLabels {
  std::vector<Component> hubs;                 ///< Ascending.
  BothWays<RowStreams<std::uint32_t>> labels;  ///< As `HubLabeller::labels` gives them.
  labels::HubLabeller::Stop stop;
};

/// Hub labels for a graph that does not fit in memory, for as many hubs from the start of `ranking`
/// as the limits allow. Takes one ListSweep in each direction.
SweptLabels sweep_labels(Workspace& workspace, const Dag& dag,
                         const BothWays<Stream<labels::LandmarkBits>>& landmarks,
                         const Stream<Component>& ranking,
                         const labels::HubLabeller::Limits& limits);

}  // namespace reach::hybrid
