#include "input/table/plain_rows.hpp"

#include <algorithm>

#include "input/table/integer_rows.hpp"
#include "os/parallel.hpp"

namespace reach::input {
namespace {

constexpr std::size_t piece_count = 32;
constexpr std::size_t piece_bytes = Text::block_bytes / piece_count;
constexpr std::size_t row_room = std::max(sizeof(IdEdge), sizeof(NameRow));

/// Enough for rows of eight bytes. Shorter ones name so few vertices that their files are short.
constexpr std::size_t piece_room = piece_bytes / 8 * row_room;

/// So many plain rows on end show that a block is worth parsing.
constexpr std::size_t few = 64;

template <class Row>
std::span<Row> as_rows(std::span<std::byte> room) {
  return {reinterpret_cast<Row*>(room.data()), room.size() / row_room};
}

}  // namespace

PlainRows::PlainRows(Workspace& workspace, Text& text, const Layout& layout, Doubts& doubts,
                     Intake& intake)
    : threads_(workspace.threads),
      text_(text),
      layout_(layout),
      doubts_(doubts),
      intake_(intake),
      first_choice_(suits_integer_rows(layout) ? Kind::integers : Kind::names),
      room_(workspace.budget, piece_count * piece_room + few * row_room) {}

void PlainRows::read() {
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
bool PlainRows::read_few(std::string_view lines) {
  if (!pieces_.empty()) lines = lines.substr(0, pieces_.back().offset - text_.offset());
  const std::span room(room_.data() + piece_count * piece_room, few * row_room);
  Piece piece{text_.offset(), lines.size(), room, first_choice_};
  parse(lines, piece, fields_);
  if (piece.run.rows == 0 && piece.kind == Kind::integers) {
    piece.kind = Kind::names;
    parse(lines, piece, fields_);
  }
  deliver(piece);
  if (pieces_.empty() && piece.run.rows == few) {
    parse_block(lines.substr(piece.run.bytes), piece.kind);
  }
  return piece.run.rows > 0;
}

void PlainRows::parse_block(std::string_view lines, Kind kind) {
  const std::uint64_t offset = text_.offset();
  for (std::size_t first = 0; first < lines.size() && pieces_.size() < piece_count;) {
    const std::size_t last = lines.find('\n', std::min(first + piece_bytes, lines.size()) - 1) + 1;
    const std::span room(room_.data() + pieces_.size() * piece_room, piece_room);
    pieces_.push_back({offset + first, last - first, room, kind});
    first = last;
  }
  std::reverse(pieces_.begin(), pieces_.end());
  // A thread takes as long to start as a piece or two to parse.
  const auto threads = std::min(threads_, static_cast<unsigned>(pieces_.size() / 4 + 1));
  parallel_for(threads, pieces_.size(), [&](std::size_t i) {
    Fields fields;
    parse(lines.substr(pieces_[i].offset - offset, pieces_[i].bytes), pieces_[i], fields);
  });
}

void PlainRows::parse(std::string_view lines, Piece& piece, Fields& fields) const {
  piece.run = piece.kind == Kind::integers
                  ? parse_integer_rows(lines, layout_, as_rows<IdEdge>(piece.room))
                  : parse_name_rows(lines, layout_, doubts_, fields, as_rows<NameRow>(piece.room));
}

/// The piece starts where the text is.
void PlainRows::deliver(const Piece& piece) {
  if (piece.kind == Kind::integers) {
    intake_.add(as_rows<IdEdge>(piece.room).first(piece.run.rows));
  } else {
    const std::string_view lines = text_.view();
    std::uint64_t line = text_.line();
    for (const NameRow& row : as_rows<NameRow>(piece.room).first(piece.run.rows)) {
      if (row.doubtful) doubts_.see(line, row.from(lines), row.to(lines));
      if (row.dropped) {
        ++intake_.dropped;
      } else {
        intake_.add(row.from(lines), row.to(lines), row.undirected);
      }
      ++line;
    }
  }
  text_.consume(piece.run.bytes, piece.run.rows);
}

}  // namespace reach::input
