#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "input/text_cursor.hpp"

namespace reach::input {

/// Text taken a word at a time, so that lines may have any length.
class Words {
 public:
  /// Words end at any of `separators`, and have no blanks at their ends.
  explicit Words(Text& text, std::string_view separators = " \t");

  /// Whether the text has ended. Call only at the start of a line.
  bool at_end() { return text_.view().empty() && !text_.more(); }

  /// The first character of the line's next word, or a line feed.
  char peek();

  /// The line's next word, or an empty text. The word is valid until the next call.
  std::string_view next();

  /// As `next`, but with `quotes` the word may be quoted as in CSV.
  std::string_view name(bool quotes);

  /// The next word, which must be a whole number from `least` to `most`. An error calls the number
  /// `what`.
  std::uint64_t number(std::string_view what, std::uint64_t least = 0,
                       std::uint64_t most = ~std::uint64_t{0}) {
    return number_in(next(), what, least, most);
  }
  [[nodiscard]] std::uint64_t number_in(std::string_view word, std::string_view what,
                                        std::uint64_t least, std::uint64_t most) const;

  /// The next word, as a count of vertices that an index can hold.
  std::uint64_t vertex_count();

  /// Moves to the start of the next line, past the rest of this line.
  void skip_line();

  /// As `skip_line`, but refuses a line that has more words.
  void end_line();

  /// Moves past blank lines and lines that start with one of `comment_marks`. Returns false at the
  /// end.
  bool find_line(std::string_view comment_marks);

  /// Refuses a file that has another number of `things` than it declares.
  void check_count(std::uint64_t declared, std::uint64_t found, std::string_view things) const;

 private:
  [[nodiscard]] bool ends_word(char c) const { return ends_word_[static_cast<unsigned char>(c)]; }

  Text& text_;
  std::array<bool, 256> ends_word_{};
  std::string unquoted_;
};

}  // namespace reach::input
