// Matrix Market: a banner, "rows columns entries", then "row column [value]" for each entry. An
// entry is an edge whatever its value.
#include "input/formats/format.hpp"
#include "input/strings.hpp"
#include "input/word_reader.hpp"

namespace reach::input {
namespace {

/// The Network Repository writes the banner with one '%'.
bool is_banner(std::string_view word) {
  return is_one_of(lowered(word), "%%matrixmarket %matrixmarket");
}

bool recognises_mtx(const FileHead& head) {
  std::string_view line = first_line(head.text, "");
  if (is_banner(take_word(line))) return true;
  line = first_line(head.text, "%");
  const std::string_view rows = take_word(line);
  return head.has_extension && all_digits(rows) && take_word(line) == rows &&
         all_digits(trimmed(line));
}

struct MatrixBanner {
  bool mirrored = false;   ///< An entry stands for its mirror image too.
  std::size_t values = 0;  ///< In each entry, after its row and column.
};

MatrixBanner read_banner(Text& text, Words& words) {
  MatrixBanner banner;
  if (!words.find_line("") || words.peek() != '%') return banner;
  if (is_banner(words.next())) {
    words.next();  // "matrix"
    if (!equal_ignoring_case(words.next(), "coordinate")) {
      text.refuse("this matrix is not in coordinate form; write it as a sparse one");
    }
    const std::string type = lowered(words.next());
    banner.values = type == "complex" ? 2 : is_one_of(type, "real double integer") ? 1 : 0;
    const std::string symmetry = lowered(words.next());
    banner.mirrored = is_one_of(symmetry, "symmetric skew-symmetric hermitian");
    if (!banner.mirrored && symmetry != "general") {
      text.refuse("the banner must end in general or symmetric, not ", in_quotes(symmetry));
    }
  }
  words.skip_line();
  return banner;
}

void read_mtx(Text& text, const ReadContext& context) {
  Words words(text);
  auto [mirrored, values] = read_banner(text, words);
  context.reporter.describe(mirrored ? "symmetric, so both ways" : "general");
  words.find_line("%");
  const std::uint64_t vertices = words.vertex_count();
  if (words.vertex_count() != vertices) {
    text.refuse("the matrix is not square, so its rows and its columns are not the same vertices; ",
                "to read them as such, pass ", option("format", "edgelist"), " ",
                option("header", true), " ", option("columns", 1, 2));
  }
  const std::uint64_t entries = words.number("the number of entries");
  words.end_line();
  context.declare_vertices(vertices);
  if (!mirrored) context.announce(vertices, entries);

  std::uint64_t found = 0;
  for (; words.find_line("%"); words.skip_line(), ++found) {
    const std::uint64_t from = words.number("a row", 1, vertices);
    context.edges.add(from, words.number("a column", 1, vertices),
                      mirrored ? Ways::both : Ways::one);
    // Some collections call a matrix real and give no values at all.
    if (found == 0 && entries > 1 && words.peek() == '\n') values = 0;
    if ((values == 2 && words.next().empty()) || (values > 0 && words.peek() == '\n')) {
      text.refuse("the entry lacks its value; the file is damaged or truncated");
    }
  }
  words.check_count(entries, found, "entries");
}

}  // namespace

extern const Format mtx_format{"mtx", "Matrix Market", "mtx mm", "", recognises_mtx, read_mtx};

}  // namespace reach::input
