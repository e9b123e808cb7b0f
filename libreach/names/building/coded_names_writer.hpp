#pragma once

#include "store/building/index_writer.hpp"
#include "store/building/rows_writer.hpp"

namespace reach {

/// Writes the sections that CodedNames reads. Any prefix of `names` must be a fair sample of them.
///
/// Takes two passes over a sample and one over all names. Holds up to 7 MiB; with less memory it
/// finds fewer phrases, or none.
void write_coded_names(Workspace& workspace, const RowStreams<char>& names, IndexWriter& file);

}  // namespace reach
