// From the parts of a graph, each numbered by a Collector of its own, to the whole.
#pragma once

#include <deque>

#include "graph/building/collector.hpp"

namespace reach {

/// What one Collector would make of the vertices and the distinct edges of all `parts`.
///
/// Works in any budget, with one merge of the names, and a look-up and a sort of the edges.
NamedGraph merge_parts(Workspace& workspace, std::deque<NamedGraph> parts);

/// Adds the reverse of each edge, and counts each twice.
NamedGraph with_reverse_edges(Workspace& workspace, NamedGraph graph);

}  // namespace reach
