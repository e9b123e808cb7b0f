#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "condense/shared_dag.hpp"
#include "store/building/index_writer.hpp"

namespace reach {

/// Writes the sections that `open_packed_graph` reads, if they take no more than `room` bytes.
/// Returns the bytes that they take, written or not.
///
/// Works in any budget: the search for shared runs, a few passes over the edges, and CycleSections.
std::uint64_t write_graph(Workspace& workspace, Graph graph, const Dag& dag, SharedDag& shared_dag,
                          IndexWriter& file, std::uint64_t room);

}  // namespace reach
