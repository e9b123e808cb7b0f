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
  /// The edges of a graph without cycles, in the numbering of its components.
  EdgeSections(Workspace& workspace, const BothWays<RowStreams<Component>>& dag,
               const Stream<Component>& component_of);

  [[nodiscard]] bool has_hidden_nodes() const { return counts_.hidden_nodes > 0; }

  /// Their size in the file.
  [[nodiscard]] std::uint64_t bytes() const;
  void write(IndexWriter& file) &&;

 private:
  format::graph::Counts counts_;
  BothWays<ListSections> lists_;
  Stream<std::uint64_t> vertices_;  ///< The bits of each component's vertex; empty if not needed.
};

}  // namespace reach
