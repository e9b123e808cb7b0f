// Sorts and merges names on one thread, in any budget.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "names/building/name_log.hpp"
#include "names/building/vertex_names.hpp"

namespace reach {

struct SortedNames {
  VertexNames names;
  Stream<std::uint32_t> ranks;  ///< For each name in the order given, its position in `names`.
};

/// Empties `set`. `position_of(number)` says in which order its names count as given.
SortedNames sort_names(Workspace& workspace, NameSet& set,
                       const std::function<std::uint32_t(std::uint32_t)>& position_of);

/// Takes one pass if the distinct names of the log fit in memory. Otherwise they are spilled as
/// sorted runs, which are merged.
SortedNames sort_names(Workspace& workspace, Stream<char> log, NameHash hash);

struct MergedNames {
  VertexNames names;
  std::vector<Stream<Vertex>> numbers;  ///< For each run, the new number of each of its names.
};

/// The union of `runs`, which must all have texts or all have none. Takes one pass, and one more
/// for each factor of about 60 by which the runs are too many to open together.
MergedNames merge_names(Workspace& workspace, std::span<VertexNames> runs);

}  // namespace reach
