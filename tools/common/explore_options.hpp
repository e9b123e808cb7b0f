// The options that narrow a question, which mean the same in every command that has them.
#pragma once

#include <string>

#include "reach/explore.hpp"
#include "tools/common/command_line.hpp"

namespace reach::tool {

/// `--max-depth` and `--avoid`.
void declare_path_options(CommandLine& line);

/// Reads the options that the command has declared. `path` is the index's path, for messages.
ExploreOptions explore_options(const CommandLine& line, const Index& index,
                               const std::string& path);

}  // namespace reach::tool
