// DIMACS: "c" starts a comment, "p kind vertices edges" the graph, "a u v" an arc, and "e u v" an
// undirected edge. Vertices count from 1.
#include "input/formats/format.hpp"
#include "input/strings.hpp"
#include "input/word_reader.hpp"

namespace reach::input {
namespace {

bool recognises_dimacs(const FileHead& head) {
  std::string_view line = first_line(head.text, "c");
  if (take_word(line) != "p") return false;
  const std::string_view kind = take_word(line);
  if (!all_digits(take_word(line)) || !all_digits(trimmed(line))) return false;
  // "p q 1 2" could be an edge with a weight and a time.
  return head.has_extension || is_one_of(kind, "sp max min asn edge edges col arc tw td ds mat");
}

void read_dimacs(Text& text, const ReadContext& context) {
  Words words(text);
  if (!words.find_line("c") || words.next() != "p") {
    text.refuse("DIMACS starts with a line like 'p sp VERTICES ARCS'");
  }
  context.reporter.describe("problem ", in_quotes(words.next()));
  const std::uint64_t vertices = words.vertex_count();
  const std::uint64_t edges = words.number("the number of edges");
  words.end_line();
  context.declare_vertices(vertices);
  context.announce(vertices, edges);

  std::uint64_t found = 0;
  // n and v describe vertices, d the dimension of their coordinates, and x a parameter of the
  // generator.
  for (; words.find_line("cnvdx"); words.skip_line(), ++found) {
    // The PACE challenges leave out the "e".
    const std::string_view kind = is_digit(words.peek()) ? "e" : words.next();
    if (kind != "a" && kind != "e")
      text.refuse("a line starts with a, e, n or c, not ", in_quotes(kind));
    const Ways ways = kind == "e" ? Ways::both : Ways::one;
    const std::uint64_t from = words.number("a vertex", 1, vertices);
    context.edges.add(from, words.number("a vertex", 1, vertices), ways);
  }
  words.check_count(edges, found, "edges");
}

}  // namespace

extern const Format dimacs_format{"dimacs", "DIMACS",          "dimacs gr col clq max",
                                  "",       recognises_dimacs, read_dimacs};

}  // namespace reach::input
