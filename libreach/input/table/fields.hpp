#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace reach::input {

/// The separator that stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

/// How the rows of one file are written.
struct Dialect {
  char separator = blanks;
  bool arrows = false;  ///< The separator is the '>' of "->".
  bool quotes = true;
  bool comments = true;
  bool percent_comments = true;  ///< Until a comment that starts with '#' has been seen.
  bool multiline = true;         ///< Whether a quoted field may hold line feeds.
  bool has_rules = true;         ///< Whether a line of dashes is a rule, and no row.
  bool has_border = false;       ///< A '|' that starts a row is no separator.
  std::size_t width = 0;         ///< Fields in a row, or 0 while unknown.
};

/// "commas", "blanks", ...
std::string separator_name(const Dialect& dialect);

/// Whether the line is a rule of dashes, as Markdown and SQL shells draw them.
bool is_rule(std::string_view line);

/// Whether a space follows the first separator of the line.
bool is_padded(std::string_view line, const Dialect& dialect);

/// Splits one row at a time. Fields lose the blanks around them, and their quotes (RFC 4180).
class Fields {
 public:
  enum class Status {
    row,
    comment,
    nothing,     ///< A blank line, separators alone, a rule, a fence, or a count of rows.
    open_quote,  ///< The text ended within quotes. More text may complete the row.
    bad_quote,
    too_wide,
  };

  static constexpr std::size_t most = 16384;

  /// `lines` start with the row, and end in a line feed. Notes in `dialect` how comments start.
  Status split(std::string_view lines, Dialect& dialect);

  /// A faster `split` for a *simple* row. Returns false for any other row. A simple row's fields
  /// are not empty, and have no blank, quote, '#', comma, semicolon or pipe. Sixteen bytes past
  /// `lines` may be loaded.
  bool split_simple(std::string_view lines, const Dialect& dialect);

  /// The views are valid as long as the text, or until the next `split`.
  [[nodiscard]] const std::vector<std::string_view>& values() const { return values_; }

  /// Whether some of the values are not views of the text.
  [[nodiscard]] bool has_copies() const { return !unquoted_.empty(); }

  /// Whether a field that has no quotes holds a tab.
  [[nodiscard]] bool has_bare_tab() const { return has_bare_tab_; }

  /// Whether a comment cut the last field short, as in "Flat # 9".
  [[nodiscard]] bool cut_by_comment() const { return cut_by_comment_; }

  /// How much text the row took. A faulty row takes one line.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] std::size_t line_feeds() const { return line_feeds_; }

 private:
  Status split_row(std::string_view lines, const Dialect& dialect);
  Status take_quoted(const char*& at, const char* end, const Dialect& dialect);
  const char* take_plain(const char* at, const char* end, const Dialect& dialect);
  [[nodiscard]] bool starts_comment(const char* at, const Dialect& dialect) const;

  std::vector<std::string_view> values_;
  std::deque<std::string> unquoted_;
  std::size_t bytes_ = 0;
  std::size_t line_feeds_ = 0;
  bool has_bare_tab_ = false;
  bool cut_by_comment_ = false;
};

}  // namespace reach::input
