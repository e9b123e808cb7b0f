#include "input/word_reader.hpp"

#include <charconv>

#include "format/file.hpp"
#include "format/names.hpp"
#include "input/strings.hpp"

namespace reach::input {

Words::Words(Text& text, std::string_view separators) : text_(text) {
  ends_word_['\n'] = true;
  for (const char c : separators) ends_word_[static_cast<unsigned char>(c)] = true;
}

char Words::peek() {
  while (!at_end()) {
    const char c = text_.view()[0];
    if (c == '\n' || !(is_blank(c) || ends_word(c))) return c;
    text_.consume(1);
  }
  return '\n';
}

std::string_view Words::next() {
  if (peek() == '\n') return {};
  return trimmed(text_.take_until([this](char c) { return ends_word(c); }));
}

std::string_view Words::name(bool quotes) {
  if (peek() != '"' || !quotes) return next();
  const auto here = [&] { return at_end() ? '\n' : text_.view()[0]; };
  unquoted_.clear();
  for (text_.consume(1);; text_.consume(1)) {
    if (here() == '\n') text_.refuse("a quote opens a name and does not close it");
    if (here() == '"') {
      text_.consume(1);
      if (here() != '"') break;
    }
    unquoted_ += here();
    if (unquoted_.size() > format::max_name_bytes) text_.refuse(name_too_long());
  }
  if (unquoted_.empty()) text_.refuse("a name is empty");
  if (!is_blank(here()) && !ends_word(here())) text_.refuse("a name goes on after its quotes");
  return unquoted_;
}

std::uint64_t Words::number_in(std::string_view word, std::string_view what, std::uint64_t least,
                               std::uint64_t most) const {
  if (word.empty()) text_.refuse("the line ends where ", what, " should be");
  std::uint64_t value = 0;
  const auto [rest, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (rest != word.data() + word.size())
    text_.refuse(in_quotes(word), " stands where ", what, " should be");
  if (error != std::errc() || value < least || value > most) {
    text_.refuse(in_quotes(word), " is out of range: ", what, " must be from ", least, " to ",
                 most);
  }
  return value;
}

std::uint64_t Words::vertex_count() {
  return number("the number of vertices", 0, format::max_vertices);
}

void Words::skip_line() {
  for (const std::uint64_t start = text_.offset(); !at_end();) {
    text_.check_length(start, "this line");
    const std::size_t end = text_.view().find('\n');
    if (end != std::string_view::npos) return text_.consume(end + 1, 1);
    text_.consume(text_.view().size());
  }
}

void Words::end_line() {
  if (peek() != '\n') text_.refuse(in_quotes(next()), " stands where the line should end");
  skip_line();
}

bool Words::find_line(std::string_view comment_marks) {
  for (; !at_end(); skip_line()) {
    const char c = peek();
    if (c != '\n' && comment_marks.find(c) == std::string_view::npos) return true;
  }
  return false;
}

void Words::check_count(std::uint64_t declared, std::uint64_t found,
                        std::string_view things) const {
  if (found == declared) return;
  text_.file().refuse("it declares ", declared, " ", things, " but has ", found,
                      found < declared ? "; it may be truncated" : "; mend the count");
}

}  // namespace reach::input
