#pragma once

#include <cstdint>

#include "methods/hybrid/building/records.hpp"
#include "store/index_writer.hpp"

namespace reach::hybrid {

/// The room that a screen takes in the file.
std::uint64_t screen_bytes(std::uint64_t vertices);

/// Two passes over the components, and two look-ups for each vertex.
void write_screen(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                  const Records& records, IndexWriter& file);

}  // namespace reach::hybrid
