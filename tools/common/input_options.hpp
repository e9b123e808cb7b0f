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

}  // namespace reach::tool
