#pragma once

#include <cstdint>
#include <optional>

#include "format/graph.hpp"
#include "graph/building/edge_sorter.hpp"
#include "graph/building/packed_lists_writer.hpp"
#include "graph/building/shared_runs.hpp"

namespace reach {

/// The sections of edges that `open_packed_graph` reads. Making them takes a few passes over the
/// edges, in any budget.
class EdgeSections {
 public:
  /// If `shared` is given, it must stand for the edges of `graph`, and is stored in their place.
  EdgeSections(Workspace& workspace, Graph graph, std::optional<SharedRuns> shared);

  /// Their size in the file.
  [[nodiscard]] std::uint64_t bytes() const;
  void write(IndexWriter& file) &&;

 private:
  format::graph::Counts counts_;
  BothWays<ListSections> lists_;
};

}  // namespace reach
