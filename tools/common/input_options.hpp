// The options of every subcommand that reads edge files or pair files.
#pragma once

#include "reach/input.hpp"
#include "tools/common/command_line.hpp"

namespace reach::tool {

/// All of them, for edge files.
void declare_input_options(CommandLine& line);

/// Only those that say how rows are laid out, for pair files.
void declare_row_options(CommandLine& line);

InputOptions input_options(const CommandLine& line);

/// Refuses any of those that `declare_row_options` declares, as "--header " and the `cause`.
void refuse_row_options(const CommandLine& line, const std::string& cause);

}  // namespace reach::tool
