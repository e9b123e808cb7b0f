// Checks whether an index still matches its edge files. Part of reach::builder.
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
  /// As `BuildOptions::memory`. Mapped pages, which the system can evict, do not count.
  std::optional<std::uint64_t> memory;

  /// The folder for the edges during the comparison. Empty means the system's temporary folder.
  std::filesystem::path tmp_dir;

  /// How many plain graph searches to check the index against. The default ranges from 16 on a
  /// large graph to 1,024 on a small graph, where the searches cover every pair.
  std::optional<std::uint64_t> searches;

  ProgressHandler on_progress;
};

struct Comparison {
  /// A description of the first difference found, or `nullopt` if the index matches.
  std::optional<std::string> difference;

  std::vector<InputReport> inputs;
  std::uint64_t edges = 0;     ///< Edges read, for each of which the index answered yes.
  std::uint64_t searches = 0;  ///< Searches run over the edges that were read.
  std::uint64_t pairs = 0;     ///< Pairs on which the index agreed with the searches.
};

/// Compares `index` with the union of the graphs in `inputs`: the vertices, the edges, the
/// components and a sample of the answers. The order of the edges and their repeats do not matter,
/// and the sample is the same in every run. Use `Index::verify` to look for damage.
Comparison compare(const Index& index, std::span<const std::filesystem::path> inputs,
                   const CompareOptions& options = {}, const InputOptions& input_options = {});

}  // namespace reach
