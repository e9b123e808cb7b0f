#pragma once

#include <cstddef>
#include <optional>

#include "input/table/sample.hpp"
#include "reach/index.hpp"

namespace reach::input {

/// What there is to know a header by, besides the rows.
struct HeaderClues {
  char separator;
  bool below_rule;     ///< A rule of dashes stands above the first row.
  Cells names;         ///< Columns that the options give by name.
  const Index* index;  ///< Set if the rows are pairs of its vertices.
};

/// The row that shows itself to be a header. Those above it are a title.
std::optional<std::size_t> find_header(Sample rows, const HeaderClues& clues);

/// Whether there are `names`, and all are among the cells.
bool has_names(const Cells& cells, const Cells& names);

/// Whether the first row is a header as pandas and R write it: with no name over the row numbers.
bool has_index_column(Sample rows);

}  // namespace reach::input
