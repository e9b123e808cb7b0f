// The options of every subcommand that reads edge files.
#pragma once

#include "command_line.hpp"
#include "reach/input.hpp"

namespace reach::tool {

void declare_input_options(CommandLine& line);
InputOptions input_options(const CommandLine& line);

}  // namespace reach::tool
