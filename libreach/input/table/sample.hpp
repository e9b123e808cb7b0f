#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/table/fields.hpp"

namespace reach::input {

using Cells = std::vector<std::string>;

struct SampleRow {
  Cells cells;  ///< None if the row is faulty.
  std::size_t start = 0;
  std::size_t end = 0;
  std::size_t line_feeds = 0;  ///< From the start of the sample to `end`.
  std::size_t rule_parts = 0;  ///< Runs of dashes in the rule below the row, if there is one.

  /// Empty past the last cell.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }

  /// How many cells are not empty.
  [[nodiscard]] std::size_t filled() const;
};

using Sample = std::span<const SampleRow>;

/// The first few hundred rows of `lines`, from which the file's layout is found.
std::vector<SampleRow> sample_of(std::string_view lines, Dialect dialect);

/// The commonest number of cells from 2 up. A tie goes to the earliest row.
std::size_t usual_width(Sample rows);

/// Whether the cell is a missing value as SQL shells and dumps write it: empty, NULL or `\N`.
constexpr bool is_sql_null(std::string_view cell) {
  return cell.empty() || cell == "NULL" || cell == "\\N";
}

/// "2024-01-31" or "31/01/2024", perhaps with a time; "20240131"; a recent year; or Unix time.
/// The years 2999 and 9999 count too, since tables use them for an open end.
bool is_date(std::string_view cell);

/// Whether a value in column `a` or `b` of `one` is in either of these columns of `other`.
bool share_an_end(const SampleRow& one, const SampleRow& other, std::size_t a, std::size_t b);

/// How many rows have in column `b` what some row has in column `a`, as the ends of edges do.
std::size_t shared_values(Sample rows, std::size_t a, std::size_t b);

/// How many different values the column has.
std::size_t distinct_values(Sample rows, std::size_t column);

/// Whether the column has a cell that is not empty, and every such cell passes the test.
bool column_is(Sample rows, std::size_t column, bool (*test)(std::string_view));

}  // namespace reach::input
