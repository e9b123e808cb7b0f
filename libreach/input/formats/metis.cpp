// METIS: "vertices edges [code [weights]]", then one row of neighbours for each vertex from 1. A
// blank row is a vertex without neighbours. The number of edges counts pairs of arcs, or in a
// directed file single arcs.
#include "input/formats/metis.hpp"

#include <map>

#include "base/ids.hpp"
#include "base/random.hpp"
#include "input/strings.hpp"
#include "input/word_reader.hpp"

namespace reach::input {
namespace {

/// What a row holds besides neighbours.
struct MetisRowShape {
  /// The code's three digits say whether there are vertex sizes, vertex weights and edge weights.
  static std::optional<MetisRowShape> of(std::string_view code, std::string_view weights) {
    const auto count = weights.empty() ? 1 : integer_id(weights);
    if (code.size() > 3 || code.find_first_not_of("01") < code.size() || !count || *count > 1000) {
      return std::nullopt;
    }
    const std::string digits = std::string(3 - code.size(), '0').append(code);
    return MetisRowShape{
        (digits[0] == '1' ? 1 : 0) + (digits[1] == '1' ? std::max(*count, 1UL) : 0),
        digits[2] == '1'};
  }

  std::uint64_t leading;
  bool edge_weights;
};

/// How well the head of a file reads as METIS.
struct MetisSigns {
  bool has_header = false;
  bool in_range = true;  ///< Every neighbour and row is within the declared count.
  bool counts_met = false;
  bool has_every_row = false;
  bool ragged = false;  ///< The rows differ in length, unlike the rows of an edge list.
};

MetisSigns metis_signs(const FileHead& head) {
  std::string_view text = head.text.substr(0, head.text.rfind('\n') + 1);
  std::string_view line = first_line(text, "%");
  MetisSigns found;
  if (line.empty()) return found;
  text.remove_prefix(static_cast<std::size_t>(line.data() - text.data()));
  take_line(text);
  const auto vertices = integer_id(take_word(line));
  const auto edges = integer_id(take_word(line));
  const std::string_view code = take_word(line);
  const auto shape = MetisRowShape::of(code, take_word(line));
  found.has_header = vertices && edges && shape && line.empty();
  if (!found.has_header) return found;

  std::uint64_t rows = 0;
  std::uint64_t arcs = 0;
  std::map<std::uint64_t, std::uint64_t> widths{{code.empty() ? 2 : 3, 1}};
  while (!text.empty() && found.in_range) {
    line = trimmed(take_line(text));
    if (line.starts_with('%')) continue;
    ++rows;
    std::uint64_t width = 0;
    for (std::string_view word; !(word = take_word(line)).empty(); ++width) {
      if (width < shape->leading || (shape->edge_weights && (width - shape->leading) % 2 == 1))
        continue;
      const std::uint64_t to = integer_id(word).value_or(0);
      found.in_range &= to >= 1 && to <= *vertices && rows <= *vertices;
      ++arcs;
    }
    if (width > 0) ++widths[width];
  }
  std::uint64_t filled = 0;
  std::uint64_t usual = 0;
  for (const auto& [width, count] : widths) {
    filled += count;
    usual = std::max(usual, count);
  }
  // A long edge list with a few bad lines is not METIS.
  found.ragged = 50 * (filled - usual) > filled;
  found.has_every_row = rows >= *vertices;
  // As in `read_metis`, a last blank row may be missing, but a tiny file is then too weak a sign.
  const bool has_rows =
      found.has_every_row || (rows + 1 == *vertices && (head.has_extension || rows > 2));
  found.counts_met = !head.whole || (has_rows && (arcs == *edges || arcs == 2 * *edges));
  return found;
}

bool recognises_metis(const FileHead& head) {
  const MetisSigns found = metis_signs(head);
  if (!found.has_header) return head.extension == "metis";
  if (found.in_range && found.counts_met) return found.ragged || head.has_extension;
  return head.has_extension &&
         (found.ragged || head.extension == "metis");  // The reader will name the fault.
}

void read_metis(Text& text, const ReadContext& context) {
  Words words(text);
  words.find_line("%");
  const std::uint64_t vertices = words.vertex_count();
  const std::uint64_t edges = words.number("the number of edges", 0, std::uint64_t{1} << 62U);
  const std::string code(words.next());
  const auto shape = MetisRowShape::of(code, words.next());
  if (!shape) text.refuse("the format code of METIS is up to three digits 0 or 1, then a count");
  words.end_line();
  context.announce(vertices, edges);

  std::uint64_t rows = 0;
  std::uint64_t arcs = 0;
  std::uint64_t balance = 0;  // Comes back to 0 if each arc has its reverse.
  for (; !words.at_end(); words.skip_line()) {
    if (words.peek() == '%' || (rows == vertices && words.peek() == '\n')) continue;
    if (rows++ == vertices) text.refuse("more rows than the ", vertices, " vertices declared");
    if (words.peek() == '\n') continue;
    for (std::uint64_t i = 0; i < shape->leading; ++i) {
      if (words.next().empty()) text.refuse("the row lacks a weight of its vertex");
    }
    for (; words.peek() != '\n'; ++arcs) {
      const std::uint64_t to = words.number("a vertex", 1, vertices);
      if (shape->edge_weights && words.next().empty()) text.refuse("an edge lacks its weight");
      context.edges.add(rows, to);
      balance += scramble(rows << 32U | to) - scramble(to << 32U | rows);
    }
  }
  // A last row that is blank and has no line feed cannot be seen.
  if (rows + 1 != vertices) words.check_count(vertices, rows, "rows of vertices");
  if (arcs != edges && (arcs != 2 * edges || balance != 0)) {
    context.file.refuse(
        "it declares ", edges, " edges but has ", arcs, " arcs, which ",
        arcs == 2 * edges ? "are not all in pairs" : "is neither that nor twice that",
        "; it may be truncated");
  }
  context.reporter.describe(arcs == edges ? "directed" : "each edge listed both ways");
  context.edges.add_vertices(1, vertices);
}

}  // namespace

MetisFit metis_fit(const FileHead& head) {
  const MetisSigns found = metis_signs(head);
  if (!found.has_header || !found.in_range || !found.counts_met) return MetisFit::no;
  return head.whole && found.has_every_row ? MetisFit::wholly : MetisFit::so_far;
}

extern const Format metis_format{"metis", "METIS", "metis graph", "", recognises_metis, read_metis};

}  // namespace reach::input
