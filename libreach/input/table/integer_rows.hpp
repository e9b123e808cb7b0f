// The fastest kind of plain row: one that starts with two integers, which need never be text.
#pragma once

#include <span>
#include <string_view>

#include "input/edge_sink.hpp"
#include "input/table/warnings.hpp"

namespace reach::input {

/// How much of some text was parsed. Each row took one line.
struct Parsed {
  std::size_t bytes = 0;
  std::size_t rows = 0;
};

/// Whether any row of the layout could be one.
bool suits_integer_rows(const Layout& layout);

/// Parses the integer rows that `lines` start with, as far as `edges` has room and the `watched`
/// columns have their usual values.
Parsed parse_integer_rows(std::string_view lines, const Layout& layout,
                          std::span<const WatchedColumn> watched, std::span<IdEdge> edges);

}  // namespace reach::input
