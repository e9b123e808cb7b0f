// An index that stores its edges, as an input of a build.
#pragma once

#include <filesystem>

#include "input/formats/format.hpp"
#include "reach/index.hpp"

namespace reach::input {

extern const Format index_format;

/// Whether a regular file starts as an index does.
bool is_index_file(const std::filesystem::path& path);

enum class Verified : bool { no, yes };

/// Verifies the index unless the caller has. Adds the index's vertices, its aliases, and its edges
/// with their relations, to `edges` by name. Takes one sort of the edges, and one pass over the
/// names for each range of 2^16 vertices.
void read_index(const Index& index, Verified verified, Workspace& workspace, EdgeBatcher& edges);

}  // namespace reach::input
