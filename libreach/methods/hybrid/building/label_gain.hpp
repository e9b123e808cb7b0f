#pragma once

#include <cstdint>
#include <optional>

#include "labels/building/hub_labeller.hpp"
#include "methods/hybrid/building/reach_estimate.hpp"

namespace reach::hybrid {

/// What the bytes of hub labels compete with. A part's *gain* is the share of the searches that it
/// saves for each word of 8 bytes that it adds to every node.
struct LabelRivals {
  double least_gain = 0;  ///< Below this gain, a smaller file is better.
  /// Labels may pass their limit by these bytes of far words, if the words gain less.
  std::uint64_t word_bytes = 0;
  double word_gain = 0;
};

/// Adds hubs within `limits` for as long as they gain more than their rivals. The gain is counted
/// on a sample of the pairs that have a path and no landmark. Drawing the sample takes a few
/// passes over the graph, which has `edges` edges. Returns `nullopt` if the index is better without
/// the labels.
std::optional<labels::HubLabeller::Stop> label_while_it_pays(
    labels::HubLabeller& labeller, const ComponentValues<std::uint32_t>& descendants,
    std::uint64_t edges, labels::HubLabeller::Limits limits, const LabelRivals& rivals);

}  // namespace reach::hybrid
