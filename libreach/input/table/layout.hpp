#pragma once

#include <cstddef>

#include "input/table/columns.hpp"
#include "input/table/preamble.hpp"

namespace reach::input {

/// Where the edges are in the rows of a delimited list.
struct Layout : TableColumns {
  Preamble preamble;
  Dialect dialect;
  bool of_pairs = false;
  bool of_aliases = false;  ///< The pairs are a vertex and its alias.
  bool separator_given = false;
  Cells header;                    ///< Empty if there is none.
  bool header_repeats = false;     ///< A later row that equals the header is a header again.
  bool header_is_guess = false;    ///< The header's words could be vertices.
  bool header_is_certain = false;  ///< An option, a rule or numbers below confirm the header.
  std::size_t least_width = 2;  ///< A row may leave out empty fields at its end, down to this many.
  bool may_be_wider = false;
  bool padded = false;  ///< A space follows the separators.
  bool ends_may_be_empty = false;
  std::vector<SampleRow> first_rows;  ///< Below the header.
};

/// Finds the layout from the first rows, and consumes all that stands above the first edge.
Layout find_layout(Text& text, const InputOptions& options, Reporter& reporter);

/// The same for a pair file. There no row is taken for a header on its looks alone, since a missing
/// answer would shift all later answers. Only a true name shows that a row is no header, since
/// "source" and "parent" are common labels.
Layout find_pair_layout(Text& text, const InputOptions& options, const VertexTest& is_true_name,
                        const VertexTest& is_name_or_alias, Reporter& reporter);

/// The same for a table of aliases. The vertices are not known yet, and any text may be one, so a
/// header that only its words give away remains the first row.
Layout find_alias_layout(Text& text, const InputOptions& options, Reporter& reporter);

/// A step of `find_layout`. Returns `dialect` with the separator under which `lines` look most like
/// a list of edges or pairs. Warns if another separator does as well.
Dialect find_separator(std::string_view lines, Dialect dialect, const InputOptions& options,
                       const VertexTest& is_vertex, Reporter& reporter);

/// The texts of two warnings.
std::string header_may_be_edge(const Cells& header);
std::string comment_may_be_row(std::uint64_t line, std::string_view comment);

}  // namespace reach::input
