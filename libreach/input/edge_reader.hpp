#pragma once

#include <cstdint>
#include <filesystem>

#include "external/workspace.hpp"
#include "input/edge_sink.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/blank_nodes.hpp"
#include "input/nodes/document_links.hpp"

namespace reach {

namespace input {
/// The names of this layer's formats and of `index_format`, sorted.
std::vector<std::string> format_names(const Format* index_format);
}  // namespace input

/// Streams the files of one graph into a sink. The reader's buffers are charged to the workspace's
/// budget.
class EdgeReader {
 public:
  /// Reading an index takes later layers, so a caller that accepts indexes passes `index_format`.
  EdgeReader(Workspace& workspace, EdgeSink& sink, const input::Format* index_format = nullptr,
             input::CountsHandler on_counts = {})
      : workspace_(workspace),
        sink_(sink),
        index_format_(index_format),
        on_counts_(std::move(on_counts)),
        blank_nodes_(workspace),
        links_(workspace) {}

  InputReport read(const std::filesystem::path& path, const InputOptions& options);

  /// The same, but leaves the doubts for the caller to settle once all inputs are known.
  input::FileFindings read_with_doubts(const std::filesystem::path& path,
                                       const InputOptions& options, input::Division division = {});

  /// Reads a range as a worker. Throws if the caller must read the file itself.
  input::RangeReport read_range(const std::filesystem::path& path, const InputOptions& options,
                                input::ByteRange range);

  /// Call after the last file. Adds the edges that lead from one file into another, and returns the
  /// warnings about references to files that were not read.
  std::vector<std::string> finish() {
    return std::exchange(links_, input::DocumentLinks(workspace_)).finish(sink_);
  }

 private:
  Workspace& workspace_;
  EdgeSink& sink_;
  const input::Format* index_format_;
  input::CountsHandler on_counts_;
  input::BlankNodes blank_nodes_;
  input::DocumentLinks links_;
  std::uint64_t files_ = 0;
};

}  // namespace reach
