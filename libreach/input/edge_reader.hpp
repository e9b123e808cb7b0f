#pragma once

#include <cstdint>
#include <filesystem>

#include "external/workspace.hpp"
#include "input/counts_handler.hpp"
#include "input/edge_sink.hpp"
#include "input/nodes/blank_nodes.hpp"
#include "input/nodes/document_links.hpp"
#include "reach/input.hpp"

namespace reach {

/// Streams the files of one graph into a sink. Its buffers are charged to the workspace's budget.
class EdgeReader {
 public:
  EdgeReader(Workspace& workspace, EdgeSink& sink, CountsHandler on_counts = {})
      : workspace_(workspace),
        sink_(sink),
        on_counts_(std::move(on_counts)),
        blank_nodes_(workspace),
        links_(workspace) {}

  InputReport read(const std::filesystem::path& path, const InputOptions& options);

  /// Call after the last file. Adds the edges that lead from one file into another, and returns the
  /// warnings about references to files that were not read.
  std::vector<std::string> finish() {
    return std::exchange(links_, input::DocumentLinks(workspace_)).finish(sink_);
  }

  /// Whether the last file had edges, and none with a relation.
  [[nodiscard]] bool found_edges_without_relations() const { return only_plain_edges_; }

 private:
  Workspace& workspace_;
  EdgeSink& sink_;
  CountsHandler on_counts_;
  input::BlankNodes blank_nodes_;
  input::DocumentLinks links_;
  std::uint64_t files_ = 0;
  bool only_plain_edges_ = false;
};

}  // namespace reach
