#pragma once

#include <string>
#include <string_view>

namespace reach {

/// `text` in double quotes, escaped as C++ and Python both read it.
inline std::string string_literal(std::string_view text) {
  constexpr std::string_view special = "\"\\\n\t";
  constexpr std::string_view letters = "\"\\nt";
  std::string literal = "\"";
  for (const char c : text) {
    const std::size_t place = special.find(c);
    if (place != std::string_view::npos) literal += '\\';
    literal += place != std::string_view::npos ? letters[place] : c;
  }
  return literal + '"';
}

}  // namespace reach
