#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "view/index_state.hpp"

namespace reach {

/// Up to a few pairs of relations that seem to run opposite ways: by their names, as `part_of` and
/// `has_part` do, or since in a sample many edges of one are those of the other turned round.
std::vector<std::pair<std::string_view, std::string_view>> opposite_relations(
    const Index::State& state);

}  // namespace reach
