#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "graph/building/edge.hpp"
#include "input/edge_spool.hpp"
#include "names/building/vertex_names.hpp"

namespace reach {

/// The aliases of a graph, with their texts numbered. The writing half of AliasTable.
///
/// Works in any budget. Takes two passes over the rows, and sorts their names, their texts and the
/// links between them.
class NumberedAliases {
 public:
  /// Receives the position of a spool, and a name in that spool that is no vertex.
  using OnUnknown = VisitorRef<std::size_t, std::string_view>;

  NumberedAliases() = default;

  /// Consumes the aliases in `spools`. The last label of a vertex counts, and its earlier labels
  /// remain aliases.
  NumberedAliases(Workspace& workspace, std::span<input::EdgeSpool> spools,
                  const VertexNames& vertices, OnUnknown on_unknown);

  [[nodiscard]] bool empty() const { return texts_.keys.empty(); }

  /// The file must already have the names of the vertices.
  void write(Workspace& workspace, IndexWriter& file) &&;

 private:
  VertexNames texts_;
  // The links, for the lists of the same names. A text's number has the type Vertex here.
  Stream<Edge<Vertex>> vertices_;
  Stream<Edge<Vertex>> labels_;
  Stream<Edge<Vertex>> replacements_;
};

}  // namespace reach
