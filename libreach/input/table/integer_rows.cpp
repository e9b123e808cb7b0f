#include "input/table/integer_rows.hpp"

#include <array>

#include "external/parallel.hpp"
#include "input/strings.hpp"
#include "input/swar.hpp"

namespace reach::input {
namespace {

constexpr std::size_t piece_count = 32;
constexpr std::size_t piece_bytes = Text::block_bytes / piece_count;

/// Enough for rows of eight bytes. Shorter ones name so few vertices that their files are short.
constexpr std::size_t piece_edges = piece_bytes / 8;

/// Up to eight digits, read at once (Lemire, "Number parsing at a gigabyte per second").
struct Digits {
  explicit Digits(const char* at) {
    std::uint64_t word = load_word(at) ^ each_byte('0');
    // A carry starts only in a byte that is no digit, and spoils only those after it.
    count = bytes_before(((word + each_byte(0x80 - 10)) | word) & each_byte(0x80));
    word = count == 0 ? 0 : word << (64 - 8 * count);
    word = (word * (1 + (10U << 8U)) >> 8U) & 0x00FF'00FF'00FF'00FF;
    word = (word * (1 + (100U << 16U)) >> 16U) & 0x0000'FFFF'0000'FFFF;
    value = word * (1 + (std::uint64_t{10000} << 32U)) >> 32U;
  }

  unsigned count;
  std::uint64_t value;
};

/// Reads an integer of up to 19 digits that has no leading zero. If there are more, stops at one.
[[gnu::always_inline]] inline bool take_integer(const char*& at, std::uint64_t& value) {
  static constexpr std::array<std::uint64_t, 9> powers{
      1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
  const Digits first(at);
  if (first.count == 0 || (*at == '0' && first.count > 1)) return false;
  value = first.value;
  at += first.count;
  if (first.count < 8) return true;
  const Digits second(at);
  value = value * powers[second.count] + second.value;
  at += second.count;
  for (int i = 0; i < 3 && is_digit(*at); ++i)
    value = value * 10 + static_cast<unsigned>(*at++ - '0');
  return true;
}

/// Moves to the line feed, if the rest of the row has the right number of fields and no surprises.
bool skip_other_fields(const char*& at, const IntegerRows::Shape& shape) {
  const bool by_blanks = shape.separator == blanks;
  while (!by_blanks && *at == ' ') ++at;
  if (*at != '\n' && *at != shape.separator && !(by_blanks && *at == '\t')) return false;
  std::size_t width = 2;
  for (; *at != '\n'; ++at) {
    if (*at == '"' || *at == '#' || *at == '{') return false;
    width += (by_blanks ? is_blank(at[-1]) && !is_blank(*at) : *at == shape.separator) ? 1 : 0;
  }
  return width == shape.width;
}

IntegerRows::Run parse(std::string_view lines, const IntegerRows::Shape shape,
                       std::span<IdEdge> edges) {
  const char also = shape.separator == blanks ? '\t' : shape.separator;
  const char* const end = lines.data() + lines.size();
  const char* row = lines.data();
  std::size_t rows = 0;
  for (; row < end && rows < edges.size(); ++rows) {
    const char* at = row;
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    while (*at == ' ') ++at;
    if (!take_integer(at, first) || (*at != shape.separator && *at != also)) break;
    for (++at; *at == ' ';) ++at;
    if (!take_integer(at, second)) break;
    if ((*at != '\n' || shape.width != 2) && !skip_other_fields(at, shape)) break;
    edges[rows] = shape.swapped ? IdEdge{second, first} : IdEdge{first, second};
    row = at + 1;
  }
  return {static_cast<std::size_t>(row - lines.data()), rows};
}

}  // namespace

bool IntegerRows::suit(const Layout& layout) {
  return layout.from + layout.to == 1 && layout.filter.empty() && !layout.type &&
         !is_digit(layout.dialect.separator) && layout.dialect.separator != '#';
}

IntegerRows::IntegerRows(Workspace& workspace, const Layout& layout)
    : threads_(workspace.threads),
      shape_{layout.dialect.separator, layout.dialect.width, layout.from == 1},
      edges_(workspace.budget, piece_count * piece_edges) {}

std::uint64_t IntegerRows::read(Text& text, Edges& edges) {
  std::uint64_t rows = 0;
  const auto deliver = [&](std::span<const IdEdge> parsed, Run run) {
    edges.add(parsed.first(run.rows));
    text.consume(run.bytes, run.rows);
    rows += run.rows;
  };
  for (std::string_view lines; !(lines = text.lines()).empty();) {
    if (!is_digit(lines[0]) && lines[0] != ' ') break;
    while (!pieces_.empty() && pieces_.back().offset < text.offset()) pieces_.pop_back();
    if (!pieces_.empty() && pieces_.back().offset == text.offset()) {
      deliver(pieces_.back().edges, pieces_.back().run);
      pieces_.pop_back();
      continue;
    }
    // A few rows on this thread lead up to the next piece, or show that a block is worth parsing.
    std::array<IdEdge, 64> few;
    if (!pieces_.empty()) lines = lines.substr(0, pieces_.back().offset - text.offset());
    const Run run = parse(lines, shape_, few);
    if (run.rows == 0) break;
    deliver(few, run);
    if (pieces_.empty() && run.rows == few.size())
      parse_block(lines.substr(run.bytes), text.offset());
  }
  return rows;
}

void IntegerRows::parse_block(std::string_view lines, std::uint64_t offset) {
  for (std::size_t first = 0; first < lines.size() && pieces_.size() < piece_count;) {
    const std::size_t last = lines.find('\n', std::min(first + piece_bytes, lines.size()) - 1) + 1;
    const std::span room(edges_.data() + pieces_.size() * piece_edges, piece_edges);
    pieces_.push_back({offset + first, last - first, room, {}});
    first = last;
  }
  std::reverse(pieces_.begin(), pieces_.end());
  // A thread takes as long to start as a piece or two to parse.
  const auto threads = std::min(threads_, static_cast<unsigned>(pieces_.size() / 4 + 1));
  parallel_for(threads, pieces_.size(), [&](std::size_t i) {
    Piece& piece = pieces_[i];
    piece.run = parse(lines.substr(piece.offset - offset, piece.bytes), shape_, piece.edges);
  });
}

}  // namespace reach::input
