// Rewriting an index in the format of this release. Part of reach::builder.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "reach/builder.hpp"

namespace reach {

/// As in `BuildOptions`. All other options are those that the old index was built with.
struct UpgradeOptions {
  /// Unset, it is the old index's, if that had one and this machine's default is no less.
  std::optional<std::uint64_t> memory;
  std::filesystem::path tmp_dir;
  unsigned threads = 0;
  ProgressHandler on_progress;
};

/// Verifies the index at `old_index`, and builds one at `output` from its stored edges. The two
/// paths may be the same: the file is replaced in one step, or not at all.
///
/// Names, edges, counts and answers stay. Handles and the numbers of components may change. Throws
/// an Error of kind `unsupported` for an index without edges, or whose `max_size` would lose them.
BuildSummary upgrade(const std::filesystem::path& old_index, const std::filesystem::path& output,
                     const UpgradeOptions& options = {});

}  // namespace reach
