#pragma once

#include <cstddef>
#include <optional>

#include "input/reporter.hpp"
#include "input/table/filter.hpp"
#include "input/table/preamble.hpp"
#include "input/table/sample.hpp"
#include "input/text_cursor.hpp"
#include "reach/index.hpp"

namespace reach::input {

/// Where the edges are in the rows of a delimited list.
struct Layout {
  Preamble preamble;
  Dialect dialect;
  bool of_pairs = false;
  bool separator_given = false;
  Cells header;                  ///< Empty if there is none.
  bool header_repeats = false;   ///< Its words are no vertices, so a row like it is a header again.
  bool header_is_guess = false;  ///< Its words could be vertices.
  std::size_t least_width = 2;  ///< A row may leave out empty fields at its end, down to this many.
  bool may_be_wider = false;
  bool padded = false;  ///< A space follows the separators.
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::size_t> parent;  ///< In a table of items, the end that a root lacks.
  bool ends_may_be_empty = false;
  std::optional<std::size_t> type;  ///< Gephi's column, which may say "Undirected".
  std::optional<std::size_t> relation;
  Filter filter;
  std::vector<SampleRow> first_rows;  ///< Below the header.
};

/// The warning for a header that may be an edge.
std::string header_may_be_edge(const Cells& header);

/// Whether a space follows the first separator of the line.
bool is_padded(std::string_view line, char separator);

/// Finds the layout from the first rows, and consumes all that stands above the first edge.
///
/// With an `index`, the rows are pairs of its vertices. No row is then taken for a header on its
/// looks alone, since an answer that went missing would shift all the others.
Layout find_layout(Text& text, const InputOptions& options, const Index* index, Reporter& reporter);

}  // namespace reach::input
