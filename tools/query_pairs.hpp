#pragma once

#include <string>

#include "commands.hpp"
#include "reach/index.hpp"
#include "reach/input.hpp"

namespace reach::tool {

/// Prints yes, no or unknown for each pair of the file. With `stats`, ends by saying on standard
/// error how they were decided.
Exit query_pairs(const Index& index, const std::string& file, const InputOptions& options,
                 bool stats);

}  // namespace reach::tool
