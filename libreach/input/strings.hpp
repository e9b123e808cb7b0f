// Small tests on text that all readers share. None depends on the locale.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace reach::input {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr char to_lower(char c) { return is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

constexpr bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

constexpr bool all_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

constexpr bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return to_lower(x) == to_lower(y); });
}

std::string lowered(std::string_view text);

/// Whether `word` is in `list`, whose words are separated by spaces.
bool is_one_of(std::string_view word, std::string_view list);

/// Whether `text` is a decimal number, with a point or a comma.
bool is_number(std::string_view text);

/// Whether `bytes` hold a control character that text does not.
bool is_binary(std::string_view bytes);

/// Removes the first line from `text`, and returns that line without its line feed.
std::string_view take_line(std::string_view& text);

/// Removes the first run of characters that are not blanks from `line`, and returns it.
std::string_view take_word(std::string_view& line);

/// The first line that is not blank and starts with none of `comment_marks`, trimmed.
std::string_view first_line(std::string_view text, std::string_view comment_marks);

/// Calls `visit` with each part of `text` between two `mark`s that is not blank, trimmed.
template <class Visit>
void for_each_part(std::string_view text, char mark, const Visit& visit) {
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    if (!trimmed(part).empty()) visit(trimmed(part));
  }
}

/// The first of `marks` that no backslash escapes, or the size of `text`.
template <char... marks>
std::size_t find_unescaped(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size() && ((text[at] != marks) && ...)) at += text[at] == '\\' ? 2 : 1;
  return std::min(at, text.size());
}

/// The character whose number is `digits` in `base`, or zero if there is none.
char32_t numbered_character(std::string_view digits, int base);

}  // namespace reach::input
