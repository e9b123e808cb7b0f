#pragma once

#include <cstdint>

#include "methods/hybrid/building/survey.hpp"
#include "store/index_writer.hpp"

namespace reach::hybrid {

/// About the room that the table would take. One pass over the components.
std::uint64_t estimate_pair_table(const Dag& dag, const Survey& outlooks);

/// Writes the table if it takes at most `room`, and making it little work and only spare memory.
/// Returns whether it did. Holds the table, half as much again, and 20 bytes a vertex.
bool write_pair_table(Workspace& workspace, const Dag& dag, IndexWriter& file, std::uint64_t room);

}  // namespace reach::hybrid
