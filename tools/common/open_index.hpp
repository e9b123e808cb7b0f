// The options that say how to open an index.
#pragma once

#include <string>

#include "reach/index.hpp"
#include "tools/common/command_line.hpp"

namespace reach::tool {

void declare_via(CommandLine& line);
/// Declares `--via` and the options of `OpenOptions`.
void declare_open_options(CommandLine& line);
Index open_index(const CommandLine& line, const std::string& path);

}  // namespace reach::tool
