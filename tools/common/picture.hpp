#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "tools/common/edge_relations.hpp"

namespace reach::tool {

/// Some vertices and edges as a Graphviz graph, on standard output.
class Picture {
 public:
  enum class Flow : std::uint8_t {
    down,
    across,
    grid,  ///< Down, with the unconnected parts in rows of three.
  };
  enum class Look : std::uint8_t {
    plain,
    marked,  ///< On the path or the cycle that the picture is about.
    named,   ///< A vertex that the user asked about.
  };

  /// With labels, a box shows the label of its vertex above the name.
  Picture(const Index& index, std::string_view title, Flow flow, bool with_labels);

  /// A vertex must come before its edges.
  void add(Vertex vertex, Look look) const;
  void add(Pair edge, Look look);

  /// Draws a frame around everything added between `open_frame` and `close_frame`.
  void open_frame(const std::string& caption);
  static void close_frame();

  static void finish();

 private:
  [[nodiscard]] std::string id_of(Vertex vertex) const;

  const Index& index_;
  bool with_labels_;
  EdgeRelations relations_{index_};
  std::uint64_t frames_ = 0;
};

}  // namespace reach::tool
