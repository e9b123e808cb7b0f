// From the parts of a graph, each numbered by a Collector of its own, to the whole.
#pragma once

#include <deque>

#include "names/building/vertex_names.hpp"

namespace reach {

/// What one Collector would make of the vertices and the distinct edges of all `parts`.
///
/// Works in any budget. An edge is looked up and merged once, and once more for each factor of
/// about 60 or more by which the parts are too many to open together.
NamedGraph merge_parts(Workspace& workspace, std::deque<NamedGraph> parts);

/// Adds the reverse of each edge, and counts each twice.
NamedGraph with_reverse_edges(Workspace& workspace, NamedGraph graph);

}  // namespace reach
