#pragma once

#include <memory>

#include "graph/relation_table.hpp"

namespace reach {

/// The graph of the edges of `whole` that have a relation in `set`. It has no hidden nodes, and
/// `cycles` must describe the filtered graph. All arguments but `set` must outlive the result.
std::unique_ptr<StoredGraph> filtered_graph(const StoredGraph& whole,
                                            const RelationTable& relations, const RelationSet& set,
                                            const Cycles& cycles);

}  // namespace reach
