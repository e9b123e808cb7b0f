#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "format/names.hpp"
#include "input/strings.hpp"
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

  [[nodiscard]] bool is_keyword(std::string_view keyword) const {
    return kind_ == Kind::word && equal_ignoring_case(value_, keyword);
  }

  void advance() {
    start_ = text_.offset();
    skip_gaps();
    value_.clear();
    const char first = peek();
    if (first == 0) {
      kind_ = Kind::end;
    } else if (first == '"') {
      kind_ = Kind::quoted;
      read_quoted();
    } else if (first == '<') {
      kind_ = Kind::quoted;
      read_html();
    } else if (is_in_dot_word(first) || (first == '-' && (is_digit(peek(1)) || peek(1) == '.'))) {
      kind_ = Kind::word;
      do {
        keep(take_character("a name"));
      } while (is_in_dot_word(peek()));
      if (peek() == '-' && is_in_dot_word(peek(1))) {
        text_.refuse("a name with a hyphen needs quotes in DOT, after ", in_quotes(value_));
      }
    } else {
      kind_ = Kind::mark;
      keep(take_character("a mark"));
      if (first == '-' && (peek() == '>' || peek() == '-')) keep(take_character("an edge"));
    }
  }

  /// Advances if the current token is `mark`.
  bool take(std::string_view mark) {
    if (!is_mark(mark)) return false;
    advance();
    return true;
  }

  void expect(std::string_view mark) {
    if (!take(mark)) refuse_for(in_quotes(mark));
  }

  std::string take_id(std::string_view what) {
    if (!is_id()) refuse_for(what);
    std::string id = std::move(value_);
    advance();
    return id;
  }

  [[noreturn]] void refuse_for(std::string_view expected) const {
    if (kind_ == Kind::end) {
      text_.refuse("the file ends before ", expected, "; it may be truncated");
    }
    text_.refuse(in_quotes(value_), " stands where DOT has ", expected);
  }

 private:
  static bool is_in_dot_word(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '.' || !is_ascii(c);
  }

  /// Returns NUL at the end of the text, which has no NUL of its own.
  char peek(std::size_t ahead = 0) {
    return text_.peek(ahead, start_, "a name, a string or a comment");
  }

  char take_character(std::string_view within) {
    const char c = peek();
    if (c == 0) text_.refuse("the file ends within ", within, "; it may be truncated");
    text_.consume(1, c == '\n' ? 1 : 0);
    return c;
  }

  void keep(char c) {
    if (value_.size() <= format::max_name_bytes) value_ += c;
  }

  void skip_gaps() {
    while (true) {
      const char c = peek();
      if (is_blank(c) || c == '\n') {
        take_character("a gap");
      } else if (c == '#' || (c == '/' && peek(1) == '/')) {
        while (take_character("a comment") != '\n') continue;
      } else if (c == '/' && peek(1) == '*') {
        text_.consume(2);
        while (take_character("a comment") != '*' || peek() != '/') continue;
        text_.consume(1);
      } else {
        return;
      }
    }
  }

  /// Only \" and a backslash at the end of a line are escapes. "a" + "b" is one string.
  void read_quoted() {
    constexpr std::string_view within = "a quoted string";
    while (true) {
      text_.consume(1);
      for (char c = 0; (c = take_character(within)) != '"';) {
        if (c == '\\') {
          c = take_character(within);
          if (c == '\n') continue;
          if (c != '"') keep('\\');
        }
        keep(c);
      }
      skip_gaps();
      if (peek() != '+') return;
      text_.consume(1);
      skip_gaps();
      if (peek() != '"') text_.refuse("a quoted string must follow '+'");
    }
  }

  void read_html() {
    text_.consume(1);
    for (std::uint64_t depth = 1;;) {
      const char c = take_character("an HTML string");
      if (c == '<') ++depth;
      if (c == '>' && --depth == 0) return;
      keep(c);
    }
  }

  Text& text_;
  Kind kind_ = Kind::end;
  /// Without quotes. Truncated once it is too long for a name, since an attribute may be any
  /// length.
  std::string value_;
  std::uint64_t start_ = 0;  ///< The offset at which the last token ended.
};

}  // namespace reach::input
