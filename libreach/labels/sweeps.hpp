// What one pass over the edges in topological order tells of each component. `graph` has the
// successors, and `side` is the way that a component looks.
#pragma once

#include <cstdint>
#include <span>

#include "graph/adjacency.hpp"
#include "labels/slots_writer.hpp"

namespace reach::common {

/// The edges on the longest path that leads from each component to that side.
Buffer<std::uint32_t> levels(Workspace& workspace, const Adjacency& graph, Direction side);

inline constexpr std::size_t landmarks_per_sweep = 64;

/// A bit for each of the first 64 `landmarks` that a component reaches on that side, or is.
Buffer<std::uint64_t> sightings(Workspace& workspace, const Adjacency& graph, Direction side,
                                std::span<const Component> landmarks);

/// Fills in the words of landmark bits that start at `first_word` of each record.
void record_landmarks(Workspace& workspace, const Adjacency& graph,
                      std::span<const Component> landmarks, RecordTable& records,
                      std::uint32_t first_word);

/// The components that touch an edge, by falling `score(predecessors, successors)`. Ties fall at
/// random, lest a path be taken from one end to the other. One sort.
Stream<Component> by_degree(Workspace& workspace, const Dag& dag,
                            std::uint64_t (*score)(std::uint64_t in, std::uint64_t out));

}  // namespace reach::common
