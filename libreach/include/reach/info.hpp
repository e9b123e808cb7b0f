#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "reach/vertex.hpp"

namespace reach {

/// What an index file holds.
struct Info {
  struct Section {
    std::string name;
    std::uint64_t offset = 0;
    std::uint64_t bytes = 0;
    bool required = false;
  };

  /// The bytes spent on one technique of the method. Several parts may share a section.
  struct Part {
    std::string name;
    std::uint64_t bytes = 0;
  };

  /// Statistics of the graph. A component's level is the number of edges on the longest path of the
  /// condensed graph that ends in it.
  struct Shape {
    struct Component {
      std::uint64_t vertices = 0;
      Vertex representative{};
    };

    std::uint64_t distinct_edges = 0;  ///< Self-loops count.
    std::uint64_t self_loops = 0;
    std::uint64_t sources = 0;  ///< Components with no edge from another component.
    std::uint64_t sinks = 0;    ///< Components with no edge to another component.
    std::uint64_t cyclic_components = 0;
    std::vector<Component> largest;  ///< The few largest cyclic components.
    std::uint64_t levels_per_bar = 1;
    std::vector<std::uint64_t> histogram;  ///< Components by level, in a dozen bars or fewer.
  };

  struct Relation {
    std::string name;
    std::uint64_t edges = 0;  ///< Distinct edges that have the relation.
  };

  std::uint32_t format_version = 0;
  std::string method;
  std::string names;  ///< How names are stored: "dense", "bitmap", "sorted" or "text".
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;  ///< As read: repeats and self-loops count.
  std::uint64_t components = 0;
  std::uint64_t dag_edges = 0;  ///< Distinct edges between components.
  std::uint64_t levels = 0;     ///< Components on the longest path.
  std::uint64_t file_bytes = 0;
  std::uint64_t checksum = 0;  ///< Covers the whole file: equal files have equal checksums.
  std::vector<std::pair<std::string, std::string>> options;  ///< As the builder used them.
  std::vector<std::string> notes;                            ///< What the builder left out.
  std::vector<Section> sections;
  std::vector<Part> parts;
  std::optional<Shape> shape;  ///< A lean index has none.
  /// Sorted by name. After `Index::via`, only the chosen relations.
  std::vector<Relation> relations = {};
  std::vector<std::vector<std::string>> labelled_sets = {};  ///< As `BuildOptions::via` gave them.
  /// Distinct texts among the aliases, the labels, the obsolete terms and their replacements.
  std::uint64_t aliases = 0;
};

}  // namespace reach
