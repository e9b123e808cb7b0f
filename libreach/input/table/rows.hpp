#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "input/table/layout.hpp"

namespace reach::input {

/// The rows of a delimited list, held to its layout.
class Rows {
 public:
  enum class Kind {
    pair,
    nothing,  ///< A comment, an empty row, or the header again.
    dropped,  ///< By the filter.
    bad,      ///< Only if bad lines are to be skipped.
    end,
  };

  Rows(Text& text, const Layout& layout, Findings& findings)
      : text_(text), layout_(layout), dialect_(layout.dialect), findings_(findings) {}

  /// Consumes one row. Its views last until the next row, or, if it has no copies, until the text
  /// is next read.
  Kind next();

  [[nodiscard]] std::uint64_t line() const { return line_; }
  /// The first comment whose '#' touches its text, as that of a name would. 0 if there was none.
  [[nodiscard]] std::uint64_t glued_comment() const { return glued_comment_; }
  [[nodiscard]] bool has_copies() const { return fields_.has_copies(); }
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_.values(); }
  [[nodiscard]] std::string_view from() const { return fields()[layout_.from]; }
  [[nodiscard]] std::string_view to() const { return fields()[layout_.to]; }

 private:
  Fields::Status split();
  void split_otherwise();
  [[nodiscard]] std::string fault(Fields::Status status) const;

  Text& text_;
  const Layout& layout_;
  Dialect dialect_;
  Findings& findings_;
  Fields fields_;
  std::uint64_t first_line_ = text_.line();
  std::uint64_t line_ = 0;
  std::uint64_t glued_comment_ = 0;
};

/// What a row with these fields is.
Rows::Kind kind_of(std::span<const std::string_view> fields, const Layout& layout);

/// Whether the row's type says that its edge goes both ways.
bool is_undirected(std::span<const std::string_view> fields, const Layout& layout);

}  // namespace reach::input
