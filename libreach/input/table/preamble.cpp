#include "input/table/preamble.hpp"

#include "base/ids.hpp"
#include "input/strings.hpp"
#include "input/table/fields.hpp"

namespace reach::input {
namespace {

/// Whether a line that starts with '%' is a row and no comment: "%C3%89ire a", or "%1 %2".
bool starts_with_name(std::string_view line) {
  if (line.size() < 2 || is_blank(line[1]) || line[1] == '%') return false;
  const auto is_hex = [](char c) { return is_digit(c) || (c >= 'A' && c <= 'F'); };
  return (line.size() > 2 && is_hex(line[1]) && is_hex(line[2])) || contains(line.substr(1), "%");
}

void note_snap(std::string_view comment, Preamble& preamble) {
  if (comment.starts_with("Undirected graph")) preamble.snap_undirected = true;
  if (take_word(comment) == "Nodes:" && all_digits(take_word(comment)) &&
      take_word(comment) == "Edges:") {
    preamble.edges = integer_id(take_word(comment));
  }
}

/// "% sym unweighted", then perhaps "% edges vertices vertices".
void note_konect(std::string_view comment, std::uint64_t comments_before, Preamble& preamble) {
  using Konect = Preamble::Konect;
  const std::string_view word = take_word(comment);
  if (comments_before == 0) {
    if (word == "asym") preamble.konect = Konect::directed;
    if (word == "sym") preamble.konect = Konect::undirected;
    if (word == "bip") preamble.konect = Konect::bipartite;
  } else if (comments_before == 1 && preamble.konect != Konect::no) {
    const auto vertices = integer_id(take_word(comment));
    if (!vertices || !all_digits(word) || !all_digits(trimmed(comment))) return;
    preamble.edges = integer_id(word);
    preamble.vertices = *vertices;
  }
}

std::optional<char> excel_separator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || !equal_ignoring_case(line.substr(0, 4), "sep=")) return std::nullopt;
  const bool alone = line.find_first_not_of(std::string{line[4], '"', ' '}, 5) > line.size();
  return alone && !is_letter(line[4]) && !is_digit(line[4]) && is_ascii(line[4]) && line[4] != '"'
             ? std::optional(line[4])
             : std::nullopt;
}

}  // namespace

Preamble read_preamble(Text& text, bool has_comments) {
  constexpr std::size_t longest_kept = 4096;
  constexpr std::size_t most_kept = 32;
  Preamble preamble;
  std::uint64_t comments = 0;
  for (std::string_view lines; !(lines = text.lines()).empty();) {
    const std::string_view whole = take_line(lines);
    const std::string_view line = trimmed(whole);
    const bool hash = line.starts_with('#');
    const bool percent = line.starts_with('%') && !preamble.hash_comments;
    if (has_comments && (hash || (percent && !starts_with_name(line)))) {
      if (preamble.last_comments.size() == most_kept) preamble.last_comments.pop_front();
      preamble.last_comments.push_back({text.line(), std::string(line.substr(0, longest_kept))});
      preamble.hash_comments |= hash;
      if (hash) note_snap(trimmed(line.substr(1)), preamble);
      if (percent) note_konect(line.substr(1), comments, preamble);
      ++comments;
    } else if (is_rule(line) && contains(line, "---")) {
      preamble.has_rule = true;
    } else if (const auto separator = excel_separator(whole)) {
      preamble.separator = separator;
    } else if (line.find_first_not_of(" \t,;|") != std::string_view::npos) {
      break;
    }
    text.consume(whole.size() + 1, 1);
  }
  return preamble;
}

}  // namespace reach::input
