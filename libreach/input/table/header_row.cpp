#include "input/table/header_row.hpp"

#include "input/strings.hpp"
#include "input/table/header_words.hpp"

namespace reach::input {
namespace {

constexpr std::size_t most_title_rows = 10;

bool may_be_column_name(std::string_view cell) {
  const auto is_wordy = [](char c) { return is_letter(c) || !is_ascii(c); };
  return std::any_of(cell.begin(), cell.end(), is_wordy) && !is_number(cell) &&
         !is_one_of(lowered(cell), "na n/a nan null none inf -inf \\n");
}

/// Whether either end of the first row is an end of another.
bool recurs(Sample rows, const NamedEnds& ends = {}) {
  return std::any_of(rows.begin() + 1, rows.end(), [&](const SampleRow& row) {
    return share_an_end(rows[0], row, ends.from, ends.to);
  });
}

/// How many of the row's two ends the index is known to have.
int vertices_in(const SampleRow& row, const NamedEnds& ends, const Index* index) {
  if (index == nullptr) return 0;
  return (index->find(row[ends.from]) ? 1 : 0) + (index->find(row[ends.to]) ? 1 : 0);
}

bool has_header_words(Sample rows, const HeaderClues& clues) {
  const SampleRow& first = rows[0];
  if (has_names(first.cells, clues.names)) return true;
  const auto ends = named_ends(first.cells);
  if (!ends || vertices_in(first, *ends, clues.index) > (ends->sure ? 1 : 0)) return false;
  if (clues.separator == blanks && rows.size() > 1 &&
      first.cells.size() > std::max<std::size_t>(rows[1].cells.size(), 2)) {
    return false;  // A title: "Links from A to B".
  }
  if (ends->weak && (clues.index != nullptr || shared_values(rows, ends->from, ends->to) == 0)) {
    return false;
  }
  if (ends->sure || clues.index != nullptr) return true;
  if (ends->reference) {
    // In "a depends_on b" the word recurs, or one of the names does.
    return std::none_of(rows.begin() + 1, rows.end(), [&](const SampleRow& row) {
      return row.cells != first.cells && (share_an_end(first, row, ends->from, ends->to) ||
                                          share_an_end(first, row, ends->from, ends->to + 1));
    });
  }
  // "node1 node2" is an edge if other rows have names like these.
  const std::string_view stem = first[ends->from].substr(0, 4);
  return rows.size() > 1 && !recurs(rows, *ends) &&
         std::none_of(rows.begin() + 1, rows.end(), [&](const SampleRow& row) {
           return row[ends->from].starts_with(stem) || row[ends->to].starts_with(stem);
         });
}

/// Whether the first row has words where all the others have numbers.
bool stands_over_numbers(Sample rows) {
  const SampleRow& first = rows[0];
  if (!may_be_column_name(first[0]) || !may_be_column_name(first[1]) || recurs(rows)) return false;
  const auto numbers = [&](std::size_t column) {
    return column_is(rows.subspan(1), column, is_number);
  };
  for (std::size_t column = 2; column < first.cells.size(); ++column) {
    if (is_number(first[column])) return false;
    if (may_be_column_name(first[column]) && numbers(column)) return true;
  }
  return numbers(0) && numbers(1);
}

/// Whether the rows above `header` can be a title. One that is shaped like the rest is an edge,
/// unless nothing links it to them and the header names a direction.
bool may_be_title(Sample rows, std::size_t header, const Index* index) {
  const Sample rest = rows.subspan(header);
  const auto ends = named_ends(rest[0].cells);
  const bool sure = ends && ends->sure && !recurs(rest, *ends);
  return std::all_of(rows.data(), rest.data(), [&](const SampleRow& above) {
    if (above.filled() < 2) return true;
    if (is_number(above[0]) || vertices_in(above, {}, index) == 2) return false;
    if (above.cells.size() != rest[0].cells.size()) return sure || rest.size() > 1;
    return sure && header == 1 && rest.size() > 1 && !recurs(rows) && index == nullptr;
  });
}

}  // namespace

std::optional<std::size_t> find_header(Sample rows, const HeaderClues& clues) {
  for (std::size_t row = 0; row < std::min(rows.size(), most_title_rows + 1); ++row) {
    const Sample rest = rows.subspan(row);
    const bool fits = has_header_words(rest, clues) || has_index_column(rest) ||
                      (clues.index == nullptr && stands_over_numbers(rest));
    if (fits && may_be_title(rows, row, clues.index)) return row;
  }
  // Without a header, mysql draws rules above and below its only row.
  const bool underlined = rows[0].rule_parts >= 2 && (rows.size() > 1 || !clues.below_rule);
  return underlined && vertices_in(rows[0], {}, clues.index) < 2 ? std::optional<std::size_t>(0)
                                                                 : std::nullopt;
}

bool has_names(const Cells& cells, const Cells& names) {
  return !names.empty() && std::all_of(names.begin(), names.end(), [&](const std::string& name) {
    return std::any_of(cells.begin(), cells.end(),
                       [&](const std::string& cell) { return equal_ignoring_case(cell, name); });
  });
}

bool has_index_column(Sample rows) {
  const SampleRow& first = rows[0];
  if (first.cells.size() < 3 || first.filled() + 1 < first.cells.size()) return false;
  if (first[0] == "Unnamed: 0") return true;
  return (first[0].empty() || first[0] == "index") && column_is(rows.subspan(1), 0, all_digits) &&
         (may_be_column_name(first[1]) || (first[1] == "0" && first[2] == "1"));
}

}  // namespace reach::input
