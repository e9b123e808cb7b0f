// Landmarks: which to take, and the bits that say who reaches them. `side` is the way that a
// component looks.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "condense/adjacency.hpp"
#include "format/common.hpp"

namespace reach::labels {

inline constexpr std::size_t landmarks_per_sweep = 64;

/// A bit for each of the first 64 `landmarks` that a component reaches on that side, or is.
/// `graph` has the successors.
Buffer<std::uint64_t> landmarks_reached(Workspace& workspace, const Adjacency& graph,
                                        Direction side, std::span<const Component> landmarks);

/// The words of landmark bits of a record, each by component. Two sweeps for every 32 landmarks.
std::vector<Stream<std::uint32_t>> landmark_words(Workspace& workspace, const Dag& dag,
                                                  std::span<const Component> landmarks);

/// The components that touch an edge, by falling `score(predecessors, successors)`. Ties are broken
/// at random, so that the components of a long path are not taken in order. One sort.
Stream<Component> by_degree(Workspace& workspace, const Dag& dag,
                            std::uint64_t (*score)(std::uint64_t in, std::uint64_t out));

}  // namespace reach::labels
