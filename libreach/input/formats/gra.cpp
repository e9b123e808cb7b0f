// GRAIL's format: a title, the number of vertices, then "u: v v #" for each vertex from 0.
#include "input/formats/format.hpp"
#include "input/strings.hpp"
#include "input/word_reader.hpp"

namespace reach::input {
namespace {

bool recognises_gra(const FileHead& head) {
  std::string_view text = head.text;
  const auto next_line = [&] {
    std::string_view line;
    while (line.empty() && !text.empty()) line = trimmed(take_line(text));
    return line;
  };
  std::string_view count = next_line();
  if (count == "graph_for_greach") return true;
  if (!all_digits(count)) count = next_line();
  const std::string_view row = next_line();
  return all_digits(count) && row.starts_with("0:") && (head.has_extension || row.ends_with('#'));
}

void read_gra(Text& text, const ReadContext& context) {
  Words words(text, " \t:");
  if (words.find_line("") && !is_digit(words.peek())) words.skip_line();
  words.find_line("");
  const std::uint64_t vertices = words.vertex_count();
  words.end_line();
  context.announce(vertices, std::nullopt);
  std::uint64_t rows = 0;
  for (; words.find_line("#"); ++rows, words.end_line()) {
    if (rows == vertices) text.refuse("more rows than the ", vertices, " vertices declared");
    const std::uint64_t from = words.number("a vertex", 0, vertices - 1);
    for (bool closed = false; !closed;) {
      std::string_view word = words.next();
      if (word.empty()) text.refuse("the row does not end with '#'; the file may be truncated");
      closed = word.ends_with('#');
      if (closed) word.remove_suffix(1);
      if (!word.empty())
        context.edges.add(from, words.number_in(word, "a vertex", 0, vertices - 1));
    }
  }
  words.check_count(vertices, rows, "rows of vertices");
  context.edges.add_vertices(0, vertices);
}

}  // namespace

extern const Format gra_format{"gra", "GRAIL adjacency list", "gra", "", recognises_gra, read_gra};

}  // namespace reach::input
