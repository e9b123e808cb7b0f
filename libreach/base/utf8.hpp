// What counts as UTF-8, for the readers and for messages alike.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace reach {

/// Whether `code` is within Unicode and is not a surrogate.
constexpr bool is_unicode_scalar(char32_t code) {
  return code < 0xD800 || (code >= 0xE000 && code <= 0x10FFFF);
}

struct Utf8Character {
  char32_t code = 0;
  std::size_t bytes = 0;   ///< 0 if there is no valid character.
  bool cut_short = false;  ///< The text ends in the middle of a sequence.
};

/// Decodes the first character of `text`, which must not be empty. Overlong forms, surrogates and
/// codes beyond Unicode are invalid.
constexpr Utf8Character first_utf8(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  if (lead < 0xC2 || lead > 0xF4) return {};
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (i == text.size()) return {.cut_short = true};
    const auto next = static_cast<unsigned char>(text[i]);
    if ((next & 0xC0U) != 0x80) return {};
    code = code << 6U | (next & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  if (code < least[length] || !is_unicode_scalar(code)) return {};
  return {code, length};
}

constexpr bool is_valid_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t bytes = first_utf8(text).bytes;
    if (bytes == 0) return false;
    text.remove_prefix(bytes);
  }
  return true;
}

/// Appends a code point in UTF-8.
inline void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  unsigned rest = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80U >> rest | code >> 6 * rest);
  while (rest-- > 0) text += static_cast<char>(0x80U | (code >> 6 * rest & 0x3FU));
}

}  // namespace reach
