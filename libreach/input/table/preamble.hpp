#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "input/text_cursor.hpp"

namespace reach::input {

/// What the lines above a list's first row say about the list.
struct Preamble {
  /// The first word of a KONECT file.
  enum class Konect { no, directed, undirected, bipartite };

  struct Comment {
    std::uint64_t line;
    std::string text;  ///< Includes the '#' or '%'.
  };

  std::deque<Comment> last_comments;  ///< These may be a header, or rows.
  bool hash_comments = false;
  bool has_rule = false;          ///< A line of dashes, as mysql draws above a table.
  std::optional<char> separator;  ///< From Excel's "sep=;".
  Konect konect = Konect::no;
  bool snap_undirected = false;
  std::optional<std::uint64_t> edges;  ///< As SNAP and KONECT declare them.
  std::uint64_t vertices = 0;          ///< As KONECT declares them, numbered from 1.
};

/// Consumes comments and empty rows up to the first row that holds anything.
Preamble read_preamble(Text& text, bool has_comments);

}  // namespace reach::input
