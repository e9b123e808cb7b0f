#pragma once

#include <cstdint>

#include "external/stream.hpp"
#include "graph/edge.hpp"
#include "store/index_writer.hpp"

namespace reach {

/// The names of the vertices, in the order of their numbers. The writing half of NameTable.
struct Names {
  /// Ascending: the integer ids, or else the hashes of the texts.
  Stream<std::uint64_t> keys;
  /// Empty if every name is an integer.
  RowStreams<char> texts;

  /// Writes them in the smallest form that is quick to search.
  void write(Workspace& workspace, IndexWriter& file) &&;
};

/// A graph whose vertices are the numbers below `vertices`.
struct Graph {
  std::uint32_t vertices = 0;
  Stream<Edge<Vertex>> edges;
};

struct NamedGraph {
  Names names;
  Graph graph;
};

/// Returns `count`, or refuses a graph with so many vertices.
std::uint32_t checked_vertex_count(std::uint64_t count);

}  // namespace reach
