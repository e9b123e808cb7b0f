#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "graph/building/edge_sorter.hpp"
#include "graph/building/packed_lists_writer.hpp"
#include "graph/building/triples.hpp"
#include "graph/relation_table.hpp"

namespace reach {

/// A graph's relations, numbered by name, and the sections that RelationTable reads. Works in any
/// budget: a sort of the triples, and another for the codes.
class RelationSections {
 public:
  /// A relation stays known even if no edge has it.
  RelationSections(Workspace& workspace, Relations relations);

  [[nodiscard]] bool empty() const { return texts_.empty(); }
  /// The names by number. Number 0 is the empty name.
  [[nodiscard]] const std::vector<std::string_view>& names() const { return names_; }

  /// The edges that have a relation in `set`.
  [[nodiscard]] RowStreams<Vertex> successors(const RelationSet& set, std::uint32_t vertices) const;

  /// Writes the names and their counts of edges. The whole graph has `edges` distinct edges.
  void write_table(IndexWriter& file, std::uint64_t edges) const;

  /// The relations of each edge, in both directions.
  [[nodiscard]] BothWays<ListSections> codes(const Graph& graph) &&;

 private:
  [[nodiscard]] ListSections pack_codes(const RowStreams<Vertex>& rows,
                                        Stream<Triple> triples) const;

  Workspace& workspace_;
  RelationNames texts_;
  std::vector<std::string_view> names_;
  Stream<Triple> triples_;  ///< Sorted and distinct.
};

}  // namespace reach
