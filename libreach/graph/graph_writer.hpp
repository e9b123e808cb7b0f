#pragma once

#include <cstdint>

#include "graph/dag.hpp"
#include "graph/names.hpp"
#include "store/index_writer.hpp"

namespace reach {

/// Writes the sections that StoredGraph reads, if they take no more than `room` bytes. Returns the
/// bytes that they take, written or not.
///
/// Works in any budget: two sorts of the edges, one of the vertices, and a sweep of the DAG.
std::uint64_t write_graph(Workspace& workspace, Graph graph, const Dag& dag, IndexWriter& file,
                          std::uint64_t room);

}  // namespace reach
