// The options that open an index or narrow a question, which mean the same in every command.
#pragma once

#include <string>

#include "reach/explore.hpp"
#include "tools/common/command_line.hpp"

namespace reach::tool {

void declare_via(CommandLine& line);
/// Declares `--via` and the options of `OpenOptions`.
void declare_open_options(CommandLine& line);
Index open_index(const CommandLine& line, const std::string& path);

/// `--max-depth` and `--avoid`.
void declare_path_options(CommandLine& line);

/// Reads the options that the command has declared.
ExploreOptions explore_options(const CommandLine& line, const Index& index);

}  // namespace reach::tool
