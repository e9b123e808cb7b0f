// Building indexes of small graphs, and checking them against the oracle.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "reach/builder.hpp"
#include "reach/index.hpp"
#include "support/graphs.hpp"

namespace reach::test {

inline constexpr std::size_t ample_bytes = std::size_t{8} << 20U;

/// Runs the builder's pipeline in a workspace of `bytes`, which may be a few kilobytes. Vertex i
/// is named i, and gets the handle i.
Index index_of(const SmallGraph& graph, const std::filesystem::path& path,
               const BuildOptions& options = {}, std::size_t bytes = ample_bytes);

/// Verifies the index, and asks it every pair: singly, in a batch, and for an explanation.
void check_all_pairs(const Index& index, const SmallGraph& graph);

bool has_section(const Index& index, std::string_view name);

/// Runs `test` once for each instruction set that the kernels have and this machine runs.
void on_every_instruction_set(const std::function<void()>& test);

/// The Error that `action` throws. Fails the test if it throws none.
Error error_of(const std::function<void()>& action);

}  // namespace reach::test
