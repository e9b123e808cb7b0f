#pragma once

#include <cstddef>
#include <optional>

#include "input/table/columns.hpp"
#include "input/table/preamble.hpp"
#include "input/table/sample.hpp"
#include "input/text_cursor.hpp"
#include "reach/index.hpp"

namespace reach::input {

/// Where the edges are in the rows of a delimited list.
struct Layout : TableColumns {
  Preamble preamble;
  Dialect dialect;
  bool of_pairs = false;
  bool separator_given = false;
  Cells header;                  ///< Empty if there is none.
  bool header_repeats = false;   ///< Its words are no vertices, so a row like it is a header again.
  bool header_is_guess = false;  ///< Its words could be vertices.
  bool header_is_certain = false;  ///< More than its words show that it is a header.
  std::size_t least_width = 2;  ///< A row may leave out empty fields at its end, down to this many.
  bool may_be_wider = false;
  bool padded = false;  ///< A space follows the separators.
  bool ends_may_be_empty = false;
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
