#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "condense/preorder.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

/// The transitive closure in one direction, as IntervalLists reads it.
struct ClosureIntervals {
  using Bounds = std::array<std::uint32_t, 2>;  ///< The lowest and the highest position.

  Direction direction;
  ComponentValues<std::uint32_t> starts;  ///< 0 for a component that reaches one interval.
  Stream<std::uint32_t> entries;
  ComponentValues<Bounds> bounds;
  bool opposite_pays = false;  ///< Whether lists in the other direction would save long walks.

  [[nodiscard]] std::uint64_t file_bytes(const Dag& dag) const;
  void write(Workspace& workspace, const Dag& dag, const Positions& positions,
             IndexWriter& file) const;

  /// Writes the optional sections that IntervalSpans reads, as far as they fit in `most_bytes`.
  /// Takes two sorts of the vertices for each direction.
  void write_spans(Workspace& workspace, const Dag& dag, const Positions& positions,
                   std::uint64_t most_bytes, IndexWriter& file) const;
};

/// The interval lists of the direction in which they are smaller, or `nullopt` if they are too
/// large or too slow to compute. Takes one sweep in each direction for an estimate, and one pass
/// over the edges for each direction tried. Only the longest list must fit in memory.
std::optional<ClosureIntervals> list_intervals(Workspace& workspace, const Dag& dag,
                                               const Positions& positions);

}  // namespace reach::hybrid
