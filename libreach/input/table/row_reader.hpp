#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "input/table/layout.hpp"

namespace reach::input {

enum class RowKind {
  pair,
  nothing,  ///< A comment, an empty row, or the header again.
  dropped,  ///< By the filter.
  bad,      ///< Only if bad lines are to be skipped.
  end,
};

/// Reads any row of a delimited list, one at a time, and checks the row against the layout. Warns
/// once if a comment hides a line that has the shape of a row, and once if quotes do.
class RowReader {
 public:
  RowReader(Text& text, const Layout& layout, Reporter& reporter);

  /// Consumes one row. The fields are valid until the text is next read, or with `has_copies()`
  /// until the next row.
  RowKind next();
  /// Reads a row that is not in the text, in place of the next row.
  RowKind read_apart(std::uint64_t line, std::string_view row);

  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] std::string_view row() const { return row_; }
  /// Whether the row has no line feed in a field, no doubled quote, and no comment within a field.
  [[nodiscard]] bool is_ordinary() const {
    return fields_.line_feeds() == 1 && !fields_.has_copies() && !fields_.cut_by_comment();
  }
  /// Whether the text has ended within a quoted field that more text might have closed.
  [[nodiscard]] bool ends_in_quotes() const { return ends_in_quotes_; }
  [[nodiscard]] bool has_copies() const { return fields_.has_copies(); }
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_.values(); }
  [[nodiscard]] std::string_view from() const { return fields()[layout_.from]; }
  [[nodiscard]] std::string_view to() const { return fields()[layout_.to]; }

  /// Whether `next` would warn that a comment cuts off an end of this row.
  [[nodiscard]] bool warns_of_cut(const Fields& row) const;

 private:
  Fields::Status split();
  RowKind check(std::uint64_t line, std::string_view lines, Fields::Status status);
  void split_at_other_blanks();
  [[nodiscard]] std::string fault(Fields::Status status) const;

  [[nodiscard]] std::optional<SampleRow> as_row(std::string_view line, bool quotes) const;
  [[nodiscard]] bool reads_as_prose(std::string_view line) const;
  void check_comment(std::uint64_t line, std::string_view comment, bool above_rows);
  void check_quoted_lines();

  Text& text_;
  const Layout& layout_;
  Dialect dialect_;
  Reporter& reporter_;
  Fields fields_;
  std::uint64_t first_line_ = text_.line();
  std::uint64_t line_ = 0;
  std::string_view row_;
  std::size_t usual_width_ = usual_width(layout_.first_rows);
  bool from_is_number_;  ///< In every row of the sample.
  bool to_is_number_;
  bool warned_of_comment_ = false;
  bool warned_of_quotes_ = false;
  bool ends_in_quotes_ = false;
};

/// Classifies a row by its fields.
RowKind kind_of(std::span<const std::string_view> fields, const Layout& layout);

/// Empty if the row has no relation.
std::string_view relation_of(std::span<const std::string_view> fields, const Layout& layout);

/// Whether the row's type says that its edge goes both ways.
bool is_undirected(std::span<const std::string_view> fields, const Layout& layout);

}  // namespace reach::input
