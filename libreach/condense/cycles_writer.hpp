#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "format/graph.hpp"
#include "graph/building/packed_lists_writer.hpp"

namespace reach {

/// The sections that `open_packed_cycles` reads. Making them takes a pass over the edges, and if
/// there are cycles two sorts of the vertices.
class CycleSections {
 public:
  CycleSections(Workspace& workspace, const RowStreams<Vertex>& successors, const Dag& dag);

  /// The vertices that have a self-loop, ascending.
  [[nodiscard]] const Stream<Vertex>& loops() const { return loops_; }

  /// The size of the sections in the file.
  [[nodiscard]] std::uint64_t bytes() const;
  void write(IndexWriter& file) &&;

 private:
  Stream<Vertex> loops_;
  format::graph::Shape shape_;
  Stream<format::graph::Cycle> records_;
  ListSections members_;
};

}  // namespace reach
