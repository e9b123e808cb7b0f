#pragma once

#include <cstdint>

#include "store/building/index_writer.hpp"
#include "store/building/rows_writer.hpp"

namespace reach {

/// Writes the sections that `open_packed_names` reads, except the directory. `names` are in the
/// order of their `hashes`, so any prefix is a fair sample.
///
/// Works in any budget, on all threads, with one pass over all names and another over the names
/// that have no pattern.
void write_text_names(Workspace& workspace, Stream<std::uint64_t> hashes, RowStreams<char> names,
                      IndexWriter& file);

}  // namespace reach
