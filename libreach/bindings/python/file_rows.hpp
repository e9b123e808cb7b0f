// Applies the rules of a delimited list to the rows of a Parquet or Arrow file. A null is an empty
// cell.
#pragma once

#include <algorithm>

#include "api/building/parts.hpp"
#include "base/fail.hpp"
#include "format/names.hpp"
#include "input/strings.hpp"
#include "input/table/columns.hpp"
#include "name_column.hpp"

namespace reach::python {

/// The edges of one piece of a ColumnCursor, as ids or as names.
struct PieceEdges {
  std::vector<IdEdge> ids;
  std::vector<NameEdge> names;
  std::vector<std::string_view> relations;
  std::vector<std::string_view> lone_vertices;

  /// Reads the first two columns as ids. Returns false if either has another kind of name.
  bool read_ids(const ColumnCursor& cursor) {
    std::array<ColumnCursor::IdBuffer<std::uint64_t>, 2> buffers;
    const auto from = cursor.ids(0, buffers[0]);
    const auto to = from ? cursor.ids(1, buffers[1]) : std::nullopt;
    ids.resize(to ? cursor.rows() : 0);
    for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = {(*from)[i], (*to)[i]};
    return to.has_value();
  }
};

class FileRowRules {
 public:
  /// The first `edge_columns` of `labels` name the source, the target and perhaps the relation.
  /// Uses the options `where`, whose columns are numbers among `labels`, `null` and
  /// `skip_bad_lines`.
  FileRowRules(input::Cells labels, std::size_t edge_columns, InputOptions options)
      : labels_(std::move(labels)), edge_columns_(edge_columns), options_(std::move(options)) {
    options_.columns = {"1", "2"};
    options_.relation = edge_columns > 2 ? std::optional("3") : std::nullopt;
    table_ = input::choose_table_columns("", labels_, {}, options_).columns;
    for (const std::size_t end : {0, 1})
      may_be_empty_[end] =
          is_null_mark("") || input::role_of(labels_[end]) == input::ColumnRole::reference;
    // Neo4j's ":TYPE" is stored only on request.
    if (const auto type = table_.relation; type >= edge_columns && !table_.filter.uses(*type))
      table_.watched.push_back({*type, labels_[*type], input::role_of(labels_[*type])});
    std::erase_if(table_.watched, [](const input::WatchedColumn& watched) {
      return watched.role != input::ColumnRole::relation && watched.role != input::ColumnRole::type;
    });
    for (std::size_t column = 0; column < labels_.size(); ++column) {
      if (column < edge_columns || table_.filter.uses(column) || table_.type == column ||
          std::ranges::count(table_.watched, column, &input::WatchedColumn::column) > 0) {
        used_columns_.push_back(column);
      }
    }
  }

  /// The columns that `read` needs in its cursor, by their place among the labels.
  [[nodiscard]] std::vector<std::size_t> used_columns() const { return used_columns_; }

  void read(ColumnCursor& cursor, PieceEdges& edges) {
    if (cursor.columns() == 2 && table_.filter.empty() && options_.null.empty() &&
        edges.read_ids(cursor)) {
      rows_ += cursor.rows();
    } else {
      std::vector<std::span<const std::string_view>> columns(cursor.columns());
      for (std::size_t i = 0; i < columns.size(); ++i) columns[i] = cursor.names(i);
      std::vector<std::string_view> row(labels_.size());
      for (std::size_t place = 0; place < cursor.rows(); ++place) {
        for (std::size_t i = 0; i < columns.size(); ++i) row[used_columns_[i]] = columns[i][place];
        ++rows_;
        if (table_.filter.keeps(row) && check_cells(row)) add_row(row, edges);
      }
    }
    is_empty_ &= edges.ids.empty() && edges.names.empty() && edges.lone_vertices.empty();
  }

  /// For when all rows have been read.
  [[nodiscard]] py::list warnings() const {
    py::list all = decoded_all(warnings_);
    if (bad_rows_ > 0) {
      all.append(decoded(concat("skipped bad rows (", bad_rows_, "), such as ", first_bad_row_)));
    }
    return all;
  }

  /// The first value of each column that may tell relations apart.
  [[nodiscard]] py::list usual_values() const {
    return decoded_all(table_.watched, &input::WatchedColumn::usual);
  }

  /// Whether no row gave an edge or a vertex, and no row was bad.
  [[nodiscard]] bool is_empty() const { return is_empty_ && bad_rows_ == 0; }

 private:
  [[nodiscard]] bool is_null_mark(std::string_view cell) const {
    return std::ranges::find(options_.null, cell) != options_.null.end();
  }

  /// Returns false for a bad row that is to be skipped.
  bool check_cells(std::span<const std::string_view> row) {
    for (std::size_t column = 0; column < edge_columns_; ++column) {
      const bool is_blank = row[column].empty();
      if (is_blank ? column == 2 || may_be_empty_[column]
                   : row[column].size() <= format::max_name_bytes) {
        continue;
      }
      if (bad_rows_++ > 0) return false;
      first_bad_row_ =
          concat("row ", rows_, ": ", in_quotes(labels_[column]),
                 is_blank ? " is null or empty; if the row is a vertex with no edge, pass null=\"\""
                          : concat(" has more than ", format::max_name_bytes, " bytes"));
      if (options_.skip_bad_lines) return false;
      fail(Error::Kind::input, first_bad_row_,
           "; to pass over such rows, pass skip_bad_lines=True");
    }
    return true;
  }

  void add_row(std::span<const std::string_view> row, PieceEdges& edges) {
    const bool has_from = !row[0].empty() && !is_null_mark(row[0]);
    const bool has_to = !row[1].empty() && !is_null_mark(row[1]);
    if (has_from != has_to) edges.lone_vertices.push_back(row[has_from ? 0 : 1]);
    if (!has_from || !has_to) return;
    edges.names.push_back({row[0], row[1]});
    if (table_.type && input::equal_ignoring_case(row[*table_.type], "undirected"))
      edges.names.push_back({row[1], row[0]});
    if (edge_columns_ > 2) edges.relations.resize(edges.names.size(), row[2]);
    for (input::WatchedColumn& watched : table_.watched) {
      std::string warning = watched.see(row[watched.column], rows_);
      if (!warning.empty()) warnings_.push_back(std::move(warning));
    }
  }

  input::Cells labels_;
  std::size_t edge_columns_;
  InputOptions options_;
  input::TableColumns table_;
  std::vector<std::size_t> used_columns_;
  std::array<bool, 2> may_be_empty_{};  ///< For each end: whether an empty cell means no vertex.
  std::uint64_t rows_ = 0;
  std::uint64_t bad_rows_ = 0;
  bool is_empty_ = true;
  std::string first_bad_row_;
  std::vector<std::string> warnings_;
};

}  // namespace reach::python
