#pragma once

#include <cstdint>
#include <vector>

#include "external/workspace.hpp"
#include "input/edges.hpp"
#include "input/table/layout.hpp"

namespace reach::input {

/// The fast path: rows that start with two plain integers, parsed on all threads.
///
/// A block of text is cut into pieces at line ends, and each piece is parsed as far as its rows are
/// plain. That is a guess, since a piece may start within a quoted field; its edges are used only
/// when the reader arrives exactly at its start. Whatever is not plain is left to `Rows`, so the
/// result is the same with and without this class.
class IntegerRows {
 public:
  /// How the rows are written.
  struct Shape {
    char separator;
    std::size_t width;
    bool swapped;  ///< The first column is where an edge ends.
  };

  /// How far some text was plain.
  struct Run {
    std::size_t bytes = 0;
    std::size_t rows = 0;
  };

  /// Whether any row of the layout could be plain.
  static bool suit(const Layout& layout);

  IntegerRows(Workspace& workspace, const Layout& layout);

  /// Consumes the plain rows that come next, if any, and returns how many they were.
  std::uint64_t read(Text& text, Edges& edges);

 private:
  struct Piece {
    std::uint64_t offset;
    std::size_t bytes;
    std::span<IdEdge> edges;
    Run run;
  };

  void parse_block(std::string_view lines, std::uint64_t offset);

  unsigned threads_;
  Shape shape_;
  Buffer<IdEdge> edges_;
  std::vector<Piece> pieces_;  ///< Those still ahead, the nearest last.
};

}  // namespace reach::input
