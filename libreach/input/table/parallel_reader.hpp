#pragma once

#include <cstdint>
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
  ParallelReader(Workspace& workspace, Text& text, const Layout& layout, const RowReader& reader,
                 const TableWarnings& warnings, RowSink& sink);

  /// Consumes the plain rows that come next, if any.
  void read();

 private:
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

  [[nodiscard]] bool is_next(const Piece& piece) const;
  bool read_probe(std::string_view lines);
  void cut(std::string_view lines, Kind kind, std::size_t row_bytes);
  void parse(Piece& piece, Fields& fields) const;
  void parse_names(Piece& piece, Fields& fields) const;
  void deliver(std::vector<Piece>& pieces);

  ThreadPool& threads_;
  Text& text_;
  const Layout& layout_;
  const RowReader& reader_;
  const TableWarnings& warnings_;
  RowSink& sink_;
  Kind first_choice_;
  Fields fields_;
  Buffer<std::byte> output_;
  std::vector<Piece> pieces_;  ///< The pieces not yet delivered, in reverse order.
};

}  // namespace reach::input
