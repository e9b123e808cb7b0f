#include "input/strings.hpp"

#include <charconv>

#include "base/utf8.hpp"

namespace reach::input {

std::string lowered(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), to_lower);
  return result;
}

bool is_one_of(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    if (take_word(list) == word) return true;
  }
  return false;
}

bool is_number(std::string_view text) {
  std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
  std::replace(plain.begin(), plain.end(), ',', '.');
  if (std::none_of(plain.begin(), plain.end(), is_digit)) return false;
  double number = 0;
  const char* const end = plain.data() + plain.size();
  return std::from_chars(plain.data(), end, number).ptr == end;
}

bool is_binary(std::string_view bytes) {
  return std::any_of(bytes.begin(), bytes.end(), [](char c) {
    return static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n' && c != '\r';
  });
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string_view take_word(std::string_view& line) {
  const auto first = std::find_if_not(line.begin(), line.end(), is_blank);
  const auto last = std::find_if(first, line.end(), is_blank);
  line = {last, line.end()};
  return {first, last};
}

std::string_view first_line(std::string_view text, std::string_view comment_marks) {
  while (!text.empty()) {
    const std::string_view line = trimmed(take_line(text));
    if (!line.empty() && !contains(comment_marks, line.substr(0, 1))) return line;
  }
  return {};
}

char32_t numbered_character(std::string_view digits, int base) {
  std::uint32_t code = 0;
  const bool is_whole =
      std::from_chars(digits.begin(), digits.end(), code, base).ptr == digits.end();
  return is_whole && is_unicode_scalar(code) ? code : 0;
}

}  // namespace reach::input
