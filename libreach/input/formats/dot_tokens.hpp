#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "input/text_cursor.hpp"

namespace reach::input {

/// The tokens of Graphviz's DOT language, one at a time.
class DotTokens {
 public:
  enum class Kind { end, mark, word, quoted };

  explicit DotTokens(Text& text) : text_(text) { advance(); }

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_id() const { return kind_ == Kind::word || kind_ == Kind::quoted; }
  [[nodiscard]] bool is_mark(std::string_view mark) const {
    return kind_ == Kind::mark && value_ == mark;
  }
  [[nodiscard]] bool is_keyword(std::string_view keyword) const;

  void advance();

  /// Advances if the current token is `mark`.
  bool take(std::string_view mark);
  void expect(std::string_view mark);
  std::string take_id(std::string_view what);

  [[noreturn]] void refuse_for(std::string_view expected) const;

 private:
  /// Returns NUL at the end of the text, which has no NUL of its own.
  char peek(std::size_t ahead = 0) {
    return ahead < text_.view().size() || read_more(ahead) ? text_.view()[ahead] : '\0';
  }
  bool read_more(std::size_t ahead);
  char take_character(std::string_view within);
  void keep(char c);
  void skip_gaps();
  void read_quoted();
  void read_html();

  Text& text_;
  Kind kind_ = Kind::end;
  /// Without quotes. Truncated once it is too long for a name, since an attribute may be any
  /// length.
  std::string value_;
  std::uint64_t start_ = 0;  ///< The offset at which the last token ended.
};

}  // namespace reach::input
