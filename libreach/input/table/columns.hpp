// Which columns of a table hold the edges. The rules are the same for text and for typed tables.
#pragma once

#include <cstdint>
#include <optional>

#include "input/reporter.hpp"
#include "input/table/filter.hpp"
#include "input/table/header_words.hpp"

namespace reach::input {

/// A column that no option uses, though its name says that it retires rows or names relations.
struct WatchedColumn {
  /// Takes the column's value in a row that became an edge. Returns a warning, or an empty text.
  std::string see(std::string_view value, std::uint64_t line);

  std::size_t column;
  std::string name;
  ColumnRole role;
  std::string usual = {};   ///< A value that gives no warning. Empty until a value has been seen.
  bool is_settled = false;  ///< No later value can give a warning.
};

/// Columns count from 0.
struct TableColumns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::size_t> relation;
  std::optional<std::size_t> parent;  ///< In a table of items, the end that is empty for a root.
  std::optional<std::size_t> type;    ///< Gephi's column, which may say "Undirected".
  Filter filter;
  std::vector<WatchedColumn> watched;
};

struct ColumnChoice {
  TableColumns columns;
  std::vector<std::string> warnings;
};

/// Chooses the columns of a table that is not text, such as a data frame or a Parquet file.
/// `first_rows` holds up to 300 rows as text, with an empty cell for a null, and may be empty.
/// Errors and warnings start with `table_name`. Uses the options `columns`, `relation`, `where` and
/// `strict`. If neither the options nor the names give the ends, the ends are the only two columns
/// that no option uses, and a table with more such columns is refused.
ColumnChoice choose_table_columns(const std::string& table_name, const Cells& names,
                                  const std::vector<Cells>& first_rows, InputOptions options);

struct Layout;

/// Sets the columns of `layout`, whose header and first rows are known: as the options say, else as
/// the header names them, else the first two from `first_data_column` on. Warns or refuses where
/// the rows suggest other columns.
void choose_columns(Layout& layout, std::size_t first_data_column, const InputOptions& options,
                    Reporter& reporter);

}  // namespace reach::input
