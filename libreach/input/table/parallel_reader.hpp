#pragma once

#include <cstdint>
#include <vector>

#include "external/workspace.hpp"
#include "input/table/integer_rows.hpp"
#include "input/table/row_reader.hpp"

namespace reach::input {

/// The fast path: plain rows, of integers or of names, parsed on all threads. A row is plain if it
/// takes one line, means the same whatever stands above it, and gives no warning.
///
/// A block of text is cut into pieces at line ends, and each piece is parsed as far as its rows are
/// plain. That is a guess, since a piece may start within a quoted field; its rows are used only
/// when the reader arrives exactly at its start. Whatever is not plain is left to `RowReader`, so
/// the result is the same with and without this class. The pieces and their memory do not depend on
/// the number of threads. The sink gets the rows of many pieces at once, where they lie, and
/// meanwhile the next block is read.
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
    std::string_view lines;     ///< Stale, with the names of its rows, if the text has moved.
    std::span<std::byte> room;  ///< For an IdEdge or a NameEdge for each row that is kept.
    Kind kind;
    Parsed parsed = {};
    std::size_t dropped = 0;
    bool has_marks = false;
    std::vector<bool> undirected = {};  ///< As far as the last row that is.
  };

  [[nodiscard]] bool is_next(const Piece& piece) const;
  bool read_few(std::string_view lines);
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
  Buffer<std::byte> room_;
  std::vector<Piece> pieces_;  ///< Those still ahead, the nearest last.
};

}  // namespace reach::input
