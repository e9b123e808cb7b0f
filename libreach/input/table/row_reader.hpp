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

  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] bool has_copies() const { return fields_.has_copies(); }
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_.values(); }
  [[nodiscard]] std::string_view from() const { return fields()[layout_.from]; }
  [[nodiscard]] std::string_view to() const { return fields()[layout_.to]; }

  /// Whether `next` would warn that a comment cuts off an end of this row.
  [[nodiscard]] bool warns_of_cut(const Fields& row) const;

 private:
  Fields::Status split();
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
  std::size_t usual_width_ = usual_width(layout_.first_rows);
  bool from_is_number_;  ///< In every row of the sample.
  bool to_is_number_;
  bool warned_of_comment_ = false;
  bool warned_of_quotes_ = false;
};

/// Classifies a row by its fields.
RowKind kind_of(std::span<const std::string_view> fields, const Layout& layout);

/// Empty if the row has no relation.
std::string_view relation_of(std::span<const std::string_view> fields, const Layout& layout);

/// Whether the row's type says that its edge goes both ways.
bool is_undirected(std::span<const std::string_view> fields, const Layout& layout);

}  // namespace reach::input
