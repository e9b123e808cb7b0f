#include "input/table/parallel_reader.hpp"

#include <algorithm>
#include <functional>

namespace reach::input {
namespace {

/// A row's ends as places in the text, which may move before they are used.
struct NameRow {
  std::uint32_t from_start;
  std::uint32_t from_bytes;
  std::uint32_t to_start;
  std::uint32_t to_bytes : 24;
  bool dropped : 1;
  bool undirected : 1;
};

static_assert(Text::longest_line < 1U << 24U);

constexpr std::size_t piece_count = 32;
constexpr std::size_t piece_bytes = Text::block_bytes / piece_count;
constexpr std::size_t row_room = std::max(sizeof(IdEdge), sizeof(NameRow));

/// Enough for rows of eight bytes. Shorter ones name so few vertices that their files are short.
constexpr std::size_t piece_room = piece_bytes / 8 * row_room;

/// So many plain rows in succession show that a block is worth parsing.
constexpr std::size_t few = 64;

template <class Row>
std::span<Row> as_rows(std::span<std::byte> room) {
  return {reinterpret_cast<Row*>(room.data()), room.size() / row_room};
}

/// A field that had quotes doubled in it is a copy, and lies elsewhere.
bool lies_in(std::string_view lines, std::string_view field) {
  const std::less<> before;
  return !before(field.data(), lines.data()) && before(field.data(), lines.data() + lines.size());
}

}  // namespace

ParallelReader::ParallelReader(Workspace& workspace, Text& text, const Layout& layout,
                               const RowReader& reader, const TableWarnings& warnings,
                               RowSink& sink)
    : threads_(workspace.threads),
      text_(text),
      layout_(layout),
      reader_(reader),
      warnings_(warnings),
      sink_(sink),
      first_choice_(suits_integer_rows(layout) && !sink.has_integer_mark() ? Kind::integers
                                                                           : Kind::names),
      room_(workspace.budget, piece_count * piece_room + few * row_room) {}

void ParallelReader::read() {
  for (std::string_view lines; !(lines = text_.lines()).empty();) {
    while (!pieces_.empty() && pieces_.back().offset < text_.offset()) pieces_.pop_back();
    if (!pieces_.empty() && pieces_.back().offset == text_.offset()) {
      deliver(pieces_.back());
      pieces_.pop_back();
    } else if (!read_few(lines)) {
      return;
    }
  }
}

/// A few rows on this thread lead up to the next piece, or choose how a new block is parsed.
bool ParallelReader::read_few(std::string_view lines) {
  if (!pieces_.empty()) lines = lines.substr(0, pieces_.back().offset - text_.offset());
  const std::span room(room_.data() + piece_count * piece_room, few * row_room);
  Piece piece{text_.offset(), lines.size(), room, first_choice_};
  parse(lines, piece, fields_);
  if (piece.parsed.rows == 0 && piece.kind == Kind::integers) {
    piece.kind = Kind::names;
    parse(lines, piece, fields_);
  }
  deliver(piece);
  if (pieces_.empty() && piece.parsed.rows == few) {
    parse_block(lines.substr(piece.parsed.bytes), piece.kind);
  }
  return piece.parsed.rows > 0;
}

void ParallelReader::parse_block(std::string_view lines, Kind kind) {
  const std::uint64_t offset = text_.offset();
  for (std::size_t first = 0; first < lines.size() && pieces_.size() < piece_count;) {
    const std::size_t last = lines.find('\n', std::min(first + piece_bytes, lines.size()) - 1) + 1;
    const std::span room(room_.data() + pieces_.size() * piece_room, piece_room);
    pieces_.push_back({offset + first, last - first, room, kind});
    first = last;
  }
  std::reverse(pieces_.begin(), pieces_.end());
  threads_.run(pieces_.size(), threads_.free(), [&](std::size_t i) {
    Fields fields;
    parse(lines.substr(pieces_[i].offset - offset, pieces_[i].bytes), pieces_[i], fields);
  });
}

void ParallelReader::parse(std::string_view lines, Piece& piece, Fields& fields) const {
  piece.parsed = piece.kind == Kind::integers
                     ? parse_integer_rows(lines, layout_, warnings_.watched_columns(),
                                          as_rows<IdEdge>(piece.room))
                     : parse_names(lines, piece.room, fields);
}

Parsed ParallelReader::parse_names(std::string_view lines, std::span<std::byte> room,
                                   Fields& fields) const {
  const auto start = [&](std::string_view field) {
    return static_cast<std::uint32_t>(field.data() - lines.data());
  };
  const std::span<NameRow> rows = as_rows<NameRow>(room);
  Dialect dialect = layout_.dialect;
  dialect.percent_comments = true;  // So parsing stops at whatever could be a comment.
  Parsed parsed;
  for (; parsed.bytes < lines.size() && parsed.rows < rows.size(); parsed.bytes += fields.bytes()) {
    if (fields.split(lines.substr(parsed.bytes), dialect) != Fields::Status::row) break;
    const RowKind kind = kind_of(fields.values(), layout_);
    if ((kind != RowKind::pair && kind != RowKind::dropped) || fields.line_feeds() > 1) break;
    const std::string_view from = fields.values()[layout_.from];
    const std::string_view to = fields.values()[layout_.to];
    const bool kept = kind == RowKind::pair;
    if (!lies_in(lines, from) || !lies_in(lines, to) || (kept && reader_.warns_of_cut(fields)) ||
        warnings_.needs(fields.values(), kept)) {
      break;
    }
    rows[parsed.rows++] = {start(from), static_cast<std::uint32_t>(from.size()),
                           start(to),   static_cast<std::uint32_t>(to.size()) & 0xFF'FFFFU,
                           !kept,       is_undirected(fields.values(), layout_)};
  }
  return parsed;
}

/// The piece starts where the text is.
void ParallelReader::deliver(const Piece& piece) {
  if (piece.kind == Kind::integers) {
    sink_.add(as_rows<IdEdge>(piece.room).first(piece.parsed.rows));
  } else {
    const std::string_view lines = text_.view();
    for (const NameRow& row : as_rows<NameRow>(piece.room).first(piece.parsed.rows)) {
      if (row.dropped) {
        sink_.drop();
      } else {
        sink_.add(lines.substr(row.from_start, row.from_bytes),
                  lines.substr(row.to_start, row.to_bytes), row.undirected);
      }
    }
  }
  text_.consume(piece.parsed.bytes, piece.parsed.rows);
}

}  // namespace reach::input
