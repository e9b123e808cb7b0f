#pragma once

#include <cstdint>

#include "external/stream.hpp"
#include "graph/building/edge.hpp"
#include "graph/building/triples.hpp"
#include "store/building/index_writer.hpp"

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

struct NamedGraph {
  Names names;
  RowStreams<Vertex> successors;  ///< Distinct and ascending.
  std::uint64_t edges = 0;        ///< As they were given, with their repeats.
  Relations relations = {};
};

/// Returns `count`, or refuses a graph with so many vertices.
std::uint32_t checked_vertex_count(std::uint64_t count);

}  // namespace reach
