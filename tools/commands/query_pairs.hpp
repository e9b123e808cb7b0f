#pragma once

#include <string>

#include "reach/explore.hpp"
#include "reach/input.hpp"
#include "tools/common/output_table.hpp"

namespace reach::tool {

/// Prints yes, no or unknown for each pair of the file, or in JSON true, false or null. With
/// `stats`, it then reports on standard error which tests decided the pairs.
Exit query_pairs(const Index& index, const std::string& file, const InputOptions& options,
                 const ExploreOptions& limits, OutputFormat format, bool stats);

}  // namespace reach::tool
