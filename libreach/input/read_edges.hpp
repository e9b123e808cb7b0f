#pragma once

#include <filesystem>

#include "external/workspace.hpp"
#include "input/edge_sink.hpp"
#include "reach/input.hpp"

namespace reach {

/// Streams the edges of one file into `sink`. Its buffers are charged to the workspace's budget.
InputReport read_edges(Workspace& workspace, const std::filesystem::path& path,
                       const InputOptions& options, EdgeSink& sink);

}  // namespace reach
