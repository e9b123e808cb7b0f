// Symbolic links.
#pragma once

#include <filesystem>

#include "os/file_descriptor.hpp"

namespace reach {

/// The path that the symbolic links at `path` lead to, whether or not a file exists there.
std::filesystem::path followed(std::filesystem::path path);

/// As `File::open`, but refuses a path whose last component is a symbolic link.
File open_unless_link(const std::filesystem::path& path);

}  // namespace reach
