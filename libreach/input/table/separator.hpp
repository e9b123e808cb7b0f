#pragma once

#include <string_view>

#include "input/reporter.hpp"
#include "input/table/fields.hpp"
#include "reach/index.hpp"

namespace reach::input {

/// `dialect` with the separator under which `lines` look most like a list of edges, or of pairs of
/// the vertices of `index`. Warns if another does as well.
Dialect find_separator(std::string_view lines, Dialect dialect, const InputOptions& options,
                       const Index* index, Reporter& reporter);

}  // namespace reach::input
