// A part is some of a graph's edges, numbered and sorted by their own Collector, perhaps on another
// machine. These functions serialize a part for the process that merges the parts.
#pragma once

#include <string>
#include <string_view>

#include "graph/building/collector.hpp"

namespace reach {

/// The bytes depend only on the part, not on the budget, and are not charged to the budget.
std::string pack_part(const NamedGraph& part);

/// The inverse of `pack_part`, in one pass and in any budget. Refuses bytes that are damaged, or
/// from another release.
NamedGraph unpack_part(Workspace& workspace, std::string_view packed);

}  // namespace reach
