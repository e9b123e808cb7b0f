// An index that has its edges, as the input of another.
#pragma once

#include <filesystem>

#include "input/formats/format_list.hpp"
#include "reach/index.hpp"

namespace reach::input {

/// Whether a regular file starts as an index does.
bool is_index_file(const std::filesystem::path& path);

enum class Verified : bool { no, yes };

/// Verifies the index unless that has been done.
/// Hands over its vertices, and its edges with their relations, by name. One sort of the edges, and
/// a pass over the names for each range of 2^16 vertices.
void read_index(const Index& index, Verified verified, Workspace& workspace, EdgeBatcher& edges);

}  // namespace reach::input
