#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "graph/building/collector.hpp"
#include "reach/builder.hpp"
#include "store/building/index_writer.hpp"

namespace reach {

/// The resources of a build or an upgrade.
struct BuildState {
  /// Checks the options, and that the output can be written.
  BuildState(const std::filesystem::path& output, const BuildOptions& given);

  /// Puts the finished file at its path. The summary lists no inputs.
  BuildSummary publish();

  BuildOptions options;
  std::uint64_t memory;
  unsigned threads;
  IndexWriter file;
  Workspace workspace;
  Collector edges;
};

/// If `error` says that the system refused memory within a budget of `memory`, throws it again with
/// advice to pass a smaller budget. Otherwise returns.
void advise_less_memory(const Error& error, std::uint64_t memory);

}  // namespace reach
