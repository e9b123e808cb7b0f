// Whether an index still stands for its edge files. Link reach::builder.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reach/index.hpp"
#include "reach/input.hpp"
#include "reach/progress.hpp"

namespace reach {

struct CompareOptions {
  /// As `BuildOptions::memory`. Mapped pages, which the system can take back, do not count.
  std::optional<std::uint64_t> memory;

  /// Where to keep the edges meanwhile. Empty means the system's folder for temporary files.
  std::filesystem::path tmp_dir;

  /// How many plain searches to hold the index to. Unset, from 16 on a large graph to 1,024 on a
  /// small one, where that covers every pair.
  std::optional<std::uint64_t> searches;

  ProgressHandler on_progress;
};

struct Comparison {
  /// The first difference that was found, for people. None if the index matches.
  std::optional<std::string> difference;

  std::vector<InputReport> inputs;
  std::uint64_t edges = 0;     ///< Read, and answered yes.
  std::uint64_t searches = 0;  ///< Made over those edges.
  std::uint64_t pairs = 0;     ///< Answered as those searches answer them.
};

/// Holds `index` to the one graph that `inputs` make together, whatever the order and the repeats
/// of their edges: its vertices, its edges, its components and a sample of its answers. The sample
/// is the same in every run. This does not look for damage; `Index::verify` does.
Comparison compare(const Index& index, std::span<const std::filesystem::path> inputs,
                   const CompareOptions& options = {}, const InputOptions& input_options = {});

}  // namespace reach
