// Matrix Market: a banner, "rows columns entries", then "row column [value]" for each entry. An
// entry is an edge whatever its value.
#include "input/formats/format.hpp"
#include "input/strings.hpp"
#include "input/words.hpp"

namespace reach::input {
namespace {

/// The Network Repository writes it with one '%'.
bool is_banner(std::string_view word) {
  return is_one_of(lowered(word), "%%matrixmarket %matrixmarket");
}

bool recognises(const Head& head) {
  std::string_view line = first_line(head.text, "");
  if (is_banner(take_word(line))) return true;
  line = first_line(head.text, "%");
  const std::string_view rows = take_word(line);
  return head.hinted && all_digits(rows) && take_word(line) == rows && all_digits(trimmed(line));
}

/// Returns whether an entry stands for its mirror image too.
bool read_banner(Text& text, Words& words) {
  if (!words.find_line("") || words.peek() != '%') return false;
  bool mirrored = false;
  if (is_banner(words.next())) {
    words.next();  // "matrix"
    if (!equal_but_for_case(words.next(), "coordinate")) {
      text.refuse("this matrix is not in coordinate form; write it as a sparse one");
    }
    words.next();  // The type of the values.
    const std::string symmetry = lowered(words.next());
    mirrored = is_one_of(symmetry, "symmetric skew-symmetric hermitian");
    if (!mirrored && symmetry != "general") {
      text.refuse("the banner must end in general or symmetric, not ", shown(symmetry));
    }
  }
  words.skip_line();
  return mirrored;
}

void read(Text& text, const Job& job) {
  Words words(text);
  const bool mirrored = read_banner(text, words);
  job.findings.describe(mirrored ? "symmetric, so both ways" : "general");
  words.find_line("%");
  const std::uint64_t vertices = words.vertex_count();
  if (words.vertex_count() != vertices) {
    text.refuse("the matrix is not square, so its rows and its columns are not the same vertices; ",
                "to read them as such, pass --format edgelist --header --columns 1,2");
  }
  const std::uint64_t entries = words.number("the number of entries");
  words.end_line();

  std::uint64_t found = 0;
  for (; words.find_line("%"); words.skip_line(), ++found) {
    const std::uint64_t from = words.number("a row", 1, vertices);
    job.edges.add(from, words.number("a column", 1, vertices), mirrored ? Ways::both : Ways::one);
  }
  words.check_count(entries, found, "entries");
  job.edges.add_vertices(1, vertices);
}

}  // namespace

const Format mtx_format{"mtx", "Matrix Market", "mtx mm", "", recognises, read};

}  // namespace reach::input
