// Rewriting an index in the format of this release. Part of reach::builder.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "reach/builder.hpp"

namespace reach {

/// The members are as in `BuildOptions`. All other options are taken from the old index.
struct UpgradeOptions {
  /// The default is the budget recorded in the old index, if there is one and it is at most this
  /// machine's default budget.
  std::optional<std::uint64_t> memory;
  std::filesystem::path tmp_dir;
  unsigned threads = 0;
  ProgressHandler on_progress;
};

/// Verifies the index at `old_index`, and builds a new index at `output` from its stored edges. The
/// two paths may be the same: the file is replaced atomically.
///
/// Names, edges, counts and answers stay the same. Handles and the numbers of components may
/// change. Throws an Error of kind `unsupported` if the old index has no stored edges, or if its
/// `max_size` would force the new index to drop them.
BuildSummary upgrade(const std::filesystem::path& old_index, const std::filesystem::path& output,
                     const UpgradeOptions& options = {});

}  // namespace reach
