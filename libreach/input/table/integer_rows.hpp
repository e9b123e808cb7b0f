// The fastest kind of plain row starts with two integers, which are passed on as numbers.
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

/// Whether the layout allows integer rows.
bool suits_integer_rows(const Layout& layout);

/// Parses the integer rows that `lines` start with, until `edges` is full or a `watched` column has
/// an unusual value.
Parsed parse_integer_rows(std::string_view lines, const Layout& layout,
                          std::span<const WatchedColumn> watched, std::span<IdEdge> edges);

}  // namespace reach::input
