#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "view/index_state.hpp"

namespace reach {

/// Up to three pairs of relations that seem to be inverses: either by their names, like `part_of`
/// and `has_part`, or because in a sample many edges of one are reversed edges of the other.
std::vector<std::pair<std::string_view, std::string_view>> opposite_relations(
    const Index::State& state);

}  // namespace reach
