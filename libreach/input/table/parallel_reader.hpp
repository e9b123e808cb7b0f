#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "external/workspace.hpp"
#include "input/table/integer_rows.hpp"
#include "input/table/row_reader.hpp"

namespace reach::input {

/// The fast path: plain rows, of integers or of names, parsed on all threads. A plain row takes one
/// line, does not depend on earlier rows, and gives no warning.
///
/// A block of text is cut into pieces at line ends, and each piece is parsed as far as its rows are
/// plain. The parsing is speculative, since a piece may start within a quoted field: a piece's rows
/// are used only if the reader arrives exactly at the piece's start. All other rows are left to
/// `RowReader`, so the result is the same with and without this class. The pieces and their memory
/// do not depend on the number of threads. The sink gets the rows of many pieces at once and
/// without a copy, while the next block is read.
class ParallelReader {
 public:
  /// In one range of a file, a row that the sink `waits_for` is not plain.
  ParallelReader(Workspace& workspace, Text& text, const Layout& layout, const RowReader& reader,
                 const TableWarnings& warnings, RowSink& sink, bool is_range)
      : threads_(workspace.threads),
        text_(text),
        layout_(layout),
        reader_(reader),
        warnings_(warnings),
        sink_(sink),
        is_range_(is_range),
        first_choice_(suits_integer_rows(layout) && !sink.has_integer_mark() ? Kind::integers
                                                                             : Kind::names),
        output_(workspace.budget,
                piece_count * piece_output_bytes + probe_rows * sizeof(NameEdge)) {}

  /// Consumes the plain rows that come next, if any.
  void read() {
    for (std::string_view lines; !(lines = text_.lines()).empty();) {
      while (!pieces_.empty() && pieces_.back().offset <= text_.offset() &&
             !is_next(pieces_.back())) {
        pieces_.pop_back();
      }
      if (!pieces_.empty() && is_next(pieces_.back())) {
        deliver(pieces_);
      } else if (!read_probe(lines)) {
        return;
      }
    }
  }

 private:
  static constexpr std::size_t piece_count = 32;
  static constexpr std::size_t piece_bytes = Text::block_bytes / piece_count;
  static constexpr std::size_t piece_output_bytes = 2 * piece_bytes;

  /// This many consecutive plain rows show that a block is worth parsing.
  static constexpr std::size_t probe_rows = 64;

  template <class Row>
  static std::span<Row> as_rows(std::span<std::byte> output) {
    return {reinterpret_cast<Row*>(output.data()), output.size() / sizeof(Row)};
  }

  /// A field that had quotes doubled in it is a copy, and lies outside `lines`.
  static bool lies_in(std::string_view lines, std::string_view field) {
    const std::less<> before;
    return !before(field.data(), lines.data()) && before(field.data(), lines.data() + lines.size());
  }

  enum class Kind : bool { integers, names };

  struct Piece {
    std::uint64_t offset;
    std::string_view lines;       ///< Invalid, as are the parsed names, once the text has moved.
    std::span<std::byte> output;  ///< An IdEdge or a NameEdge for each row that is kept.
    Kind kind;
    Parsed parsed = {};
    std::size_t dropped = 0;
    bool has_marks = false;
    std::vector<bool> undirected = {};  ///< For each edge, up to the last undirected edge.
  };

  [[nodiscard]] bool is_next(const Piece& piece) const {
    return piece.offset == text_.offset() && piece.lines.data() == text_.view().data();
  }

  /// Parses a few rows on this thread, to reach the next piece or to choose how a new block is
  /// parsed. Returns false if the next row is not plain.
  bool read_probe(std::string_view lines) {
    if (!pieces_.empty()) lines = lines.substr(0, pieces_.back().offset - text_.offset());
    const std::span output(output_.data() + piece_count * piece_output_bytes,
                           probe_rows * sizeof(NameEdge));
    Piece piece{text_.offset(), lines, output, first_choice_};
    parse(piece, fields_);
    if (piece.parsed.rows == 0 && piece.kind == Kind::integers) {
      piece.kind = Kind::names;
      parse(piece, fields_);
    }
    if (piece.parsed.rows == 0) return false;
    std::vector alone{piece};
    deliver(alone);
    if (!pieces_.empty() || piece.parsed.rows < probe_rows) return true;

    cut(lines.substr(piece.parsed.bytes), piece.kind, piece.parsed.bytes / piece.parsed.rows);
    text_.read_ahead_during(threads_, [&] {
      threads_.run(pieces_.size(), pieces_.size(), [&](std::size_t i) {
        Fields fields;
        parse(pieces_[pieces_.size() - 1 - i], fields);
      });
      deliver(pieces_);
    });
    return true;
  }

  /// Short rows make short pieces, so that a piece's edges are likely to fit in its output buffer.
  void cut(std::string_view lines, Kind kind, std::size_t row_bytes) {
    const std::size_t rows =
        piece_output_bytes / (kind == Kind::integers ? sizeof(IdEdge) : sizeof(NameEdge));
    const std::size_t bytes = std::min(piece_bytes, rows * row_bytes / 4 * 3);
    for (std::size_t first = 0; first < lines.size() && pieces_.size() < piece_count;) {
      const std::size_t last = lines.find('\n', std::min(first + bytes, lines.size()) - 1) + 1;
      const std::span output(output_.data() + pieces_.size() * piece_output_bytes,
                             piece_output_bytes);
      pieces_.push_back({text_.offset() + first, lines.substr(first, last - first), output, kind});
      first = last;
    }
    std::reverse(pieces_.begin(), pieces_.end());
  }

  void parse(Piece& piece, Fields& fields) const {
    if (piece.kind == Kind::names) return parse_names(piece, fields);
    piece.parsed = parse_integer_rows(piece.lines, layout_, warnings_.watched_columns(),
                                      as_rows<IdEdge>(piece.output));
  }

  void parse_names(Piece& piece, Fields& fields) const {
    const std::string_view lines = piece.lines;
    const std::span<NameEdge> edges = as_rows<NameEdge>(piece.output);
    Dialect dialect = layout_.dialect;
    dialect.percent_comments = true;  // Makes parsing stop at any possible comment.
    Parsed parsed;
    std::size_t count = 0;
    for (; parsed.bytes < lines.size() && parsed.rows < edges.size();
         parsed.bytes += fields.bytes()) {
      const std::string_view rest = lines.substr(parsed.bytes);
      const bool is_simple = fields.split_simple(rest, dialect);
      if (!is_simple && fields.split(rest, dialect) != Fields::Status::row) break;
      const RowKind kind = kind_of(fields.values(), layout_);
      if ((kind != RowKind::pair && kind != RowKind::dropped) || fields.line_feeds() > 1) break;
      const std::string_view from = fields.values()[layout_.from];
      const std::string_view to = fields.values()[layout_.to];
      const bool kept = kind == RowKind::pair;
      if (is_simple ? warnings_.needs_simple(fields.values(), kept)
                    : !lies_in(lines, from) || !lies_in(lines, to) ||
                          (kept && reader_.warns_of_cut(fields)) ||
                          warnings_.needs(fields.values(), kept)) {
        break;
      }
      if (is_range_ && (sink_.waits_for(from) || sink_.waits_for(to))) break;
      ++parsed.rows;
      if (!kept) continue;
      if (sink_.is_mark(from) || sink_.is_mark(to)) piece.has_marks = true;
      if (layout_.type && is_undirected(fields.values(), layout_)) {
        piece.undirected.resize(count);
        piece.undirected.push_back(true);
      }
      edges[count++] = {from, to};
    }
    piece.parsed = parsed;
    piece.dropped = parsed.rows - count;
  }

  /// Pops pieces and passes their edges on, while the next piece starts at the text's position.
  void deliver(std::vector<Piece>& pieces) {
    std::vector<std::span<IdEdge>> ids;
    std::vector<std::span<NameEdge>> names;
    for (; !pieces.empty() && is_next(pieces.back()); pieces.pop_back()) {
      const Piece& piece = pieces.back();
      const std::size_t count = piece.parsed.rows - piece.dropped;
      if (piece.kind == Kind::integers) {
        ids.push_back(as_rows<IdEdge>(piece.output).first(count));
      } else if (!piece.has_marks && piece.undirected.empty()) {
        names.push_back(as_rows<NameEdge>(piece.output).first(count));
      } else {
        sink_.add<NameEdge>(std::exchange(names, {}));
        for (std::size_t i = 0; i < count; ++i) {
          const auto [from, to] = as_rows<NameEdge>(piece.output)[i];
          sink_.add(from, to, i < piece.undirected.size() && piece.undirected[i]);
        }
      }
      sink_.drop(piece.dropped);
      text_.consume(piece.parsed.bytes, piece.parsed.rows);
    }
    sink_.add<IdEdge>(ids);
    sink_.add<NameEdge>(names);
  }

  ThreadPool& threads_;
  Text& text_;
  const Layout& layout_;
  const RowReader& reader_;
  const TableWarnings& warnings_;
  RowSink& sink_;
  bool is_range_;
  Kind first_choice_;
  Fields fields_;
  Buffer<std::byte> output_;
  std::vector<Piece> pieces_;  ///< The pieces not yet delivered, in reverse order.
};

}  // namespace reach::input
