#include "input/formats/dot_tokens.hpp"

#include "format/names.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

bool is_in_dot_word(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || c == '.' || !is_ascii(c);
}

}  // namespace

bool DotTokens::is_keyword(std::string_view keyword) const {
  return kind_ == Kind::word && equal_ignoring_case(value_, keyword);
}

void DotTokens::advance() {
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

bool DotTokens::take(std::string_view mark) {
  if (!is_mark(mark)) return false;
  advance();
  return true;
}

void DotTokens::expect(std::string_view mark) {
  if (!take(mark)) refuse_for(in_quotes(mark));
}

std::string DotTokens::take_id(std::string_view what) {
  if (!is_id()) refuse_for(what);
  std::string id = std::move(value_);
  advance();
  return id;
}

void DotTokens::refuse_for(std::string_view expected) const {
  if (kind_ == Kind::end) text_.refuse("the file ends before ", expected, "; it may be truncated");
  text_.refuse(in_quotes(value_), " stands where DOT has ", expected);
}

[[gnu::noinline]] bool DotTokens::read_more(std::size_t ahead) {
  while (text_.view().size() <= ahead) {
    text_.check_length(start_, "a name, a string or a comment");
    if (!text_.more()) return false;
  }
  return true;
}

char DotTokens::take_character(std::string_view within) {
  const char c = peek();
  if (c == 0) text_.refuse("the file ends within ", within, "; it may be truncated");
  text_.consume(1, c == '\n' ? 1 : 0);
  return c;
}

void DotTokens::keep(char c) {
  if (value_.size() <= format::max_name_bytes) value_ += c;
}

void DotTokens::skip_gaps() {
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
void DotTokens::read_quoted() {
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

void DotTokens::read_html() {
  text_.consume(1);
  for (std::uint64_t depth = 1;;) {
    const char c = take_character("an HTML string");
    if (c == '<') ++depth;
    if (c == '>' && --depth == 0) return;
    keep(c);
  }
}

}  // namespace reach::input
