#pragma once

#include <string_view>

#include "input/text_cursor.hpp"

namespace reach::input {

/// As `Text::lines`, but the error for a long line does not suggest an adjacency list.
inline std::string_view lines_of(Text& text) {
  while (!text.has_line() && text.more()) continue;
  if (!text.has_line() && !text.view().empty()) {
    text.refuse("this line is longer than ", format_size(Text::longest_line), "; break it up");
  }
  return text.lines();
}

}  // namespace reach::input
