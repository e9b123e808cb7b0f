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
/// the number of threads.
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
    std::size_t bytes;
    std::span<std::byte> room;  ///< For an IdEdge or a NameRow a row.
    Kind kind;
    Parsed parsed = {};
  };

  bool read_few(std::string_view lines);
  void parse_block(std::string_view lines, Kind kind);
  void parse(std::string_view lines, Piece& piece, Fields& fields) const;
  Parsed parse_names(std::string_view lines, std::span<std::byte> room, Fields& fields) const;
  void deliver(const Piece& piece);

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
