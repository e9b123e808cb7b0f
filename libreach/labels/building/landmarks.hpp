// Landmarks for methods that hold the graph in memory: which to take, and the bits that say who
// reaches them. `graph` has the successors, and `side` is the way that a component looks.
#pragma once

#include <cstdint>
#include <span>

#include "format/common.hpp"
#include "graph/adjacency.hpp"
#include "labels/building/record_table.hpp"

namespace reach::labels {

inline constexpr std::size_t landmarks_per_sweep = 64;

/// A bit for each of the first 64 `landmarks` that a component reaches on that side, or is.
Buffer<std::uint64_t> landmarks_reached(Workspace& workspace, const Adjacency& graph,
                                        Direction side, std::span<const Component> landmarks);

/// Fills in the words of landmark bits that start at `first_word` of each record.
void record_landmarks(Workspace& workspace, const Adjacency& graph,
                      std::span<const Component> landmarks, RecordTable& records,
                      std::uint32_t first_word);

/// The components that touch an edge, by falling `score(predecessors, successors)`. Ties are broken
/// at random, so that the components of a long path are not taken in order. One sort.
Stream<Component> by_degree(Workspace& workspace, const Dag& dag,
                            std::uint64_t (*score)(std::uint64_t in, std::uint64_t out));

}  // namespace reach::labels
