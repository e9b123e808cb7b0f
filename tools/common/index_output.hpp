// What the commands that write an index share.
#pragma once

#include <chrono>
#include <string>

#include "reach/builder.hpp"
#include "reach/update.hpp"
#include "tools/common/command_line.hpp"

namespace reach::tool {

/// -o, --memory, --tmp-dir and --threads.
void declare_output_and_resources(CommandLine& line);

std::string output_of(const CommandLine& line);

/// "3 edges added, 1 removed, 2 new vertices, over acl.reach"
std::string describe_layer(const LayerInfo& layer);

void print_summary(const std::string& output, const BuildSummary& summary,
                   std::chrono::steady_clock::time_point start);

}  // namespace reach::tool
