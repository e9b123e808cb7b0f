#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "external/stream.hpp"
#include "input/edges.hpp"

namespace reach::input {

/// A graph whose vertices go by their labels if each has one of its own, and by their ids if not.
///
/// Only the end of the file settles that, so everything waits in streams. The labels are then
/// applied in one pass for each share of them that fits in memory.
class LabelledGraph {
 public:
  explicit LabelledGraph(Workspace& workspace)
      : workspace_(workspace), graph_(workspace), labels_(workspace) {}

  void add_vertex(std::string_view id);
  void add_edge(std::string_view from, std::string_view to, Ways ways);

  /// The last label of a vertex counts. If the labels will not do as they are and some are
  /// `dispensable`, the others are still used, and the remaining vertices keep their ids.
  void add_label(std::string_view id, std::string_view label, bool dispensable);

  /// Returns whether the labels are the names.
  bool deliver(Edges& edges);

 private:
  std::optional<Stream<char>> relabelled(const Stream<char>& graph, const Stream<char>& labels,
                                         bool dispense);

  Workspace& workspace_;
  Writer<char> graph_;
  Writer<char> labels_;
  std::uint64_t label_count_ = 0;
  bool any_dispensable_ = false;
};

}  // namespace reach::input
