// A part is some of a graph's edges, numbered and sorted by a Collector of their own, perhaps on
// another machine. This packs one for the way to the process that merges them.
#pragma once

#include <string>
#include <string_view>

#include "graph/building/collector.hpp"

namespace reach {

/// The bytes depend on the part alone, and not on the budget. They are not charged to it.
std::string pack_part(const NamedGraph& part);

/// The inverse, in one pass and in any budget. Refuses bytes that are damaged, or from
/// another release.
NamedGraph unpack_part(Workspace& workspace, std::string_view packed);

}  // namespace reach
