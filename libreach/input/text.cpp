#include "input/text.hpp"

#include "format/names.hpp"
#include "input/bytes/encoding.hpp"
#include "reach/text.hpp"

namespace reach::input {

Text::Text(Origin& origin, Window bytes, Pace pace)
    : origin_(origin),
      window_(origin.budget, decoded(origin, std::move(bytes)), block_bytes),
      pace_(pace) {
  more();
}

bool Text::more() {
  if (window_.full() && window_.capacity() < longest_line) window_.grow(2 * window_.capacity());
  const std::size_t before = view().size();
  const std::string_view fresh =
      window_.peek(pace_ == Pace::blocks ? window_.capacity() : before + 1).substr(before);
  if (const std::size_t last = fresh.rfind('\n'); last != std::string_view::npos) {
    lines_end_ = offset_ + before + last + 1;
  }
  return !fresh.empty();
}

void Text::read_line() {
  while (!has_line() && more()) continue;
  if (has_line() || view().empty()) return;
  refuse("this line is longer than ", format_size(longest_line), ", and a name may have at most ",
         format::max_name_bytes >> 10U, " KiB; for an adjacency list, pass --format adjlist");
}

std::string name_too_long() {
  return concat("a name is longer than the limit of ", format::max_name_bytes >> 10U, " KiB");
}

}  // namespace reach::input
