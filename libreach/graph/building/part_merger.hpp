// Divides and merges the parts of a graph, each numbered by its own Collector.
#pragma once

#include <deque>

#include "graph/building/collector.hpp"

namespace reach {

/// The graph that one Collector would make of the vertices and the distinct edges of all `parts`.
///
/// Works in any budget. An edge is looked up and merged once, and merged again for each factor of
/// about 60 by which the parts are too many to open together.
NamedGraph merge_parts(Workspace& workspace, std::deque<NamedGraph> parts);

/// The vertices of `graph` whose keys hash to `share`, their edges, and the targets of those edges.
/// So the repeats of an edge in several graphs meet in one share. The first share has the count of
/// edges as given. Takes a pass over the whole graph.
NamedGraph share_of(Workspace& workspace, const NamedGraph& graph, Part share);

/// Adds the reverse of each edge, and doubles the count of edges.
NamedGraph with_reverse_edges(Workspace& workspace, NamedGraph graph);

}  // namespace reach
