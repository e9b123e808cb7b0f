#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/building/aliases_writer.hpp"
#include "graph/building/triples.hpp"
#include "names/building/dictionary.hpp"

namespace reach {

/// A graph whose vertices have been numbered.
struct NamedGraph {
  VertexNames names;
  RowStreams<Vertex> successors;  ///< Distinct and ascending.
  std::uint64_t edges = 0;        ///< As they were given, including repeats.
  Relations relations = {};
  NumberedAliases aliases = {};
};

/// Numbers the ends of edges through a Dictionary. An edge is stored once, as the 8 bytes of its
/// provisional numbers, and one pass at the end translates and sorts the edges.
class EdgeNumberer {
 public:
  EdgeNumberer(Workspace& workspace, NameKeys keys, std::size_t threads);

  /// For adding single vertices, and asking for names.
  [[nodiscard]] Dictionary& dictionary() { return dictionary_; }

  /// Takes NameEdges or IdEdges. `relations` is empty, or has the number of each edge's relation.
  template <class AnyEdge>
  void add_edges(EdgeParts<AnyEdge> parts, std::span<const std::uint32_t> relations = {}) {
    dictionary_.add_edges(
        parts, [&](std::span<const Dictionary::Ends> edges) { store(edges, relations); });
  }

  void release_memory();

  /// The relations of the result have no names yet.
  NamedGraph finish();

 private:
  /// What was added during one segment of the dictionary, between provisional numbers.
  struct Segment {
    Stream<Dictionary::Ends> edges;
    Stream<Triple> triples;
  };

  /// Removes the relations of `edges` from the front of `relations`.
  void store(std::span<const Dictionary::Ends> edges, std::span<const std::uint32_t>& relations);
  void close_ended_segments();

  Workspace& workspace_;
  Dictionary dictionary_;
  Writer<Dictionary::Ends> edges_;
  Writer<Triple> triples_;
  std::vector<Segment> segments_;
};

}  // namespace reach
