#pragma once

#include <cstdint>

#include "store/building/index_writer.hpp"
#include "store/building/rows_writer.hpp"

namespace reach {

/// Writes the sections that `open_packed_names` reads, but for the directory. `names` are in the
/// order of their `hashes`, so the first few are a fair sample.
///
/// Works in any budget, with one pass over the names and another over those that have no
/// pattern, both on all threads.
void write_text_names(Workspace& workspace, Stream<std::uint64_t> hashes, RowStreams<char> names,
                      IndexWriter& file);

}  // namespace reach
