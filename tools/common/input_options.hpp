// The library's table of build and input options, as flags of a subcommand.
#pragma once

#include "api/building/option_table.hpp"
#include "tools/common/command_line.hpp"

namespace reach::tool {

/// `groups` are bits of `OptionGroups`.
void declare_options(CommandLine& line, unsigned groups);

/// The values of the declared options. Options that were not given keep their defaults.
OptionValues given_options(const CommandLine& line, unsigned groups);

/// Refuses any option of these groups, with the message "--NAME " and the `cause`.
void refuse_options(const CommandLine& line, unsigned groups, const std::string& cause);

/// The same three for a pair file.
inline void declare_row_options(CommandLine& line) { declare_options(line, OptionGroups::rows); }
inline InputOptions input_options(const CommandLine& line) {
  return given_options(line, OptionGroups::rows).input;
}
inline void refuse_row_options(const CommandLine& line, const std::string& cause) {
  refuse_options(line, OptionGroups::rows, cause);
}

}  // namespace reach::tool
