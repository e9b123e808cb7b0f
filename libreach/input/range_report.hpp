// A file may be read by *workers* in other processes, a range each, for one *caller*.
//
// A worker keeps the edges of the rows of a list that mean the same wherever they stand, and that
// give no warning. The worker reports all other rows, and the caller reads those in order. So the
// graph, the warnings and the errors are those of one reader. A file in another format goes to one
// worker, and its report stands only if the reader had nothing to say.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "input/bytes/byte_range.hpp"
#include "input/edge_batcher.hpp"

namespace reach::input {

struct RangeReport {
  std::string format;
  bool is_whole_file = true;  ///< The file cannot be divided, so the worker has read all of it.
  bool is_cut = false;        ///< The range ends within a quoted field, or above the first row.
  bool is_refused = false;    ///< The worker has stopped at a row that the caller will refuse.
  Delivered delivered = Delivered::nothing;
  std::uint64_t lines = 0;
  std::uint64_t kept = 0;                                        ///< Rows, not counting `rows`.
  std::uint64_t dropped = 0;                                     ///< By the filter.
  std::vector<std::pair<std::uint64_t, std::string>> rows = {};  ///< By their line in the range.
};

/// The role of one reader of such a file. By default, the reader is alone.
struct Division {
  ByteRange range = {};                       ///< For a worker,
  RangeReport* report = nullptr;              ///< which fills this in.
  std::span<const RangeReport> reports = {};  ///< For the caller: of all ranges, in order.
};

}  // namespace reach::input
