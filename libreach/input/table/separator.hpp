#pragma once

#include <string_view>

#include "input/findings.hpp"
#include "input/table/fields.hpp"
#include "reach/index.hpp"

namespace reach::input {

/// The separator under which `lines` look most like a list of edges, or of pairs of the vertices of
/// `index`. Warns if another does as well.
char find_separator(std::string_view lines, Dialect dialect, const Index* index,
                    Findings& findings);

}  // namespace reach::input
