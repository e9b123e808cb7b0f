#include "input/table/layout.hpp"

#include "base/ids.hpp"
#include "input/strings.hpp"
#include "input/table/header.hpp"
#include "input/table/header_words.hpp"
#include "input/table/separator.hpp"

namespace reach::input {
namespace {

/// KONECT has a weight and a time after the ends. In a wider table they could be anywhere.
constexpr std::size_t most_unnamed_columns = 4;

bool is_text(std::string_view cell) { return !is_number(cell); }

/// Whether the first column goes 0, 1, 2 or 1, 2, 3 for too long to be chance.
bool counts_rows(Sample rows) {
  if (rows.size() < 5) return false;
  std::uint64_t number = rows[0][0] == "0" ? 0 : 1;
  return std::all_of(rows.begin(), rows.end(),
                     [&](const SampleRow& row) { return row[0] == std::to_string(number++); });
}

/// Whether rows of integers could each be a vertex and its successors: no vertex has two rows or
/// a successor twice, and the later columns vary, over numbers as large as those in the second.
bool could_be_adjacency(Sample rows, std::size_t width) {
  if (rows.size() < 2 || distinct_values(rows, 0) < rows.size()) return false;
  std::vector<std::uint64_t> highest(width);
  for (const SampleRow& row : rows) {
    for (std::size_t column = 0; column < width; ++column) {
      const auto id = integer_id(row[column]);
      if (!id) return false;
      highest[column] = std::max(highest[column], *id);
      for (std::size_t before = 1; before < column; ++before) {
        if (row[before] == row[column]) return false;
      }
    }
  }
  for (std::size_t column = 2; column < width; ++column) {
    const auto [low, high] = std::minmax(highest[1], highest[column]);
    if (high / 10 > low || distinct_values(rows, column) < 2) return false;
  }
  return true;
}

/// Whether a column names how those on either side of it are related: "a likes b", "1 -> 2".
bool could_be_relation(Sample rows, std::size_t column) {
  if (!column_is(rows, column, is_text)) return false;
  const bool after_numbers = column_is(rows, column - 1, is_number);
  if (after_numbers != column_is(rows, column + 1, is_number)) return false;
  const std::size_t relations = distinct_values(rows, column);
  return after_numbers ||
         (2 * relations <= rows.size() && distinct_values(rows, column + 1) > relations);
}

/// Whether a column and the next share integers, and the one before has none, as a weight or a
/// date.
bool could_be_ends(Sample rows, std::size_t column) {
  return column_is(rows, column, all_digits) && column_is(rows, column + 1, all_digits) &&
         !column_is(rows, column - 1, all_digits) && shared_values(rows, column - 1, column) == 0 &&
         shared_values(rows, column, column + 1) > 0;
}

/// The line under the header of a table that Markdown or a database's shell drew.
bool is_rule(std::string_view line) {
  return contains(line, "--") && line.find_first_not_of("-+|: \t") == std::string_view::npos;
}

class Judge {
 public:
  Judge(Text& text, const InputOptions& options, const Index* index, Findings& findings)
      : text_(text), options_(options), index_(index), findings_(findings) {}

  Layout judge() {
    layout_.preamble = read_preamble(text_);
    if (text_.lines().empty()) {
      findings_.describe("no rows");
      return std::move(layout_);
    }
    choose_dialect();
    rows_ = sample_of(text_.lines(), layout_.dialect);
    if (const auto row = header_row()) take_header(*row);
    if (layout_.header.empty()) take_header_from_comment();
    layout_.dialect.width = layout_.header.empty() ? width_of_rows() : layout_.header.size();
    choose_columns();
    settle_widths();
    describe();
    layout_.first_rows = std::move(rows_);
    return std::move(layout_);
  }

 private:
  void choose_dialect() {
    Dialect& dialect = layout_.dialect;
    dialect.percent_comments = !layout_.preamble.hash_comments;
    layout_.of_pairs = index_ != nullptr;
    dialect.multiline = !layout_.of_pairs;  // An open quote must not keep an answer waiting.
    const auto given = options_.delimiter ? options_.delimiter : layout_.preamble.separator;
    if (given && (!is_ascii(*given) || contains({"\"\n\r\0", 4}, {&*given, 1}))) {
      fail(Error::Kind::argument, shown({&*given, 1}), " cannot be the delimiter");
    }
    layout_.separator_given = given.has_value();
    dialect.separator = given ? *given : find_separator(text_.lines(), dialect, index_, findings_);
  }

  /// The columns that the options give by name.
  [[nodiscard]] Cells wanted_names() const {
    Cells names;
    if (options_.columns) names = {options_.columns->first, options_.columns->second};
    for (const auto& condition : options_.where) names.push_back(condition.first);
    std::erase_if(names, all_digits);
    return names;
  }

  [[nodiscard]] std::optional<std::size_t> header_row() const {
    if (options_.header == false || rows_.empty()) return std::nullopt;
    const Cells names = wanted_names();
    if (const auto row = find_header(rows_, {layout_.dialect.separator, names, index_})) return row;
    if (!options_.header && (names.empty() || has_names(comment_cells(), names)))
      return std::nullopt;
    const auto first = std::find_if(rows_.begin(), rows_.end(),
                                    [](const SampleRow& row) { return row.filled() >= 2; });
    return first == rows_.end() ? 0 : static_cast<std::size_t>(first - rows_.begin());
  }

  void take_header(std::size_t row) {
    const Sample rest = Sample(rows_).subspan(row);
    layout_.header = rest[0].cells;
    index_column_ = has_index_column(rest);
    const auto ends = named_ends(layout_.header);
    const bool sure = ends && ends->sure;
    layout_.header_repeats = sure && index_ == nullptr;
    layout_.header_is_guess = !sure && !index_column_ && wanted_names().empty();
    const auto uses_its_words = [&](const SampleRow& below) {
      return below.cells != layout_.header && share_an_end(rest[0], below, ends->from, ends->to);
    };
    if (sure && !options_.header && std::any_of(rest.begin(), rest.end(), uses_its_words)) {
      findings_.warn(header_in_doubt(layout_.header));
    }
    if (row > 0 && rows_[0].cells.size() == layout_.header.size() && rows_[0].filled() >= 2) {
      findings_.warn("took ", shown(joined(rows_[0].cells, " ")), " for a title above the header; ",
                     "if both are edges, pass --no-header");
    }
    has_title_ = row > 0;
    text_.consume(rest[0].end, rest[0].line_feeds);
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(row) + 1);
    if (index_ != nullptr || rows_.empty()) return;
    std::string_view lines = text_.lines();
    if (const std::string_view line = take_line(lines); is_rule(line)) {
      text_.consume(line.size() + 1, 1);
      rows_.erase(rows_.begin());
    }
  }

  [[nodiscard]] Cells comment_cells() const {
    const auto rows = sample_of(layout_.preamble.last_comment + '\n', layout_.dialect);
    return rows.empty() ? Cells() : rows[0].cells;
  }

  /// SNAP and NumPy name the columns in the last comment.
  void take_header_from_comment() {
    Cells cells = comment_cells();
    if (options_.header == false || cells.size() != width_of_rows()) return;
    const auto ends = named_ends(cells);
    if ((ends && ends->sure) || has_names(cells, wanted_names())) layout_.header = std::move(cells);
  }

  /// That of the first row; or, if bad lines may be among the first, of most.
  [[nodiscard]] std::size_t width_of_rows() const {
    const std::size_t first = rows_.empty() ? 0 : rows_[0].cells.size();
    const bool trust_first = first >= 2 && !options_.skip_bad_lines && !options_.columns;
    return trust_first ? first : std::max<std::size_t>(usual_width(rows_), 2);
  }

  [[nodiscard]] std::size_t column(const std::string& name) const {
    std::size_t width = layout_.dialect.width;
    for (const SampleRow& row : rows_) width = std::max(width, row.cells.size());
    return find_column(text_.origin(), name, layout_.header, width);
  }

  void choose_columns() {
    const auto ends = named_ends(layout_.header);
    if (options_.columns) {
      layout_.from = column(options_.columns->first);
      layout_.to = column(options_.columns->second);
      if (layout_.from == layout_.to)
        fail(Error::Kind::argument, "--columns names one column twice");
    } else if (ends) {
      if (ends->ambiguous) ask_for_columns("several columns could hold the ends of the edges");
      layout_.from = ends->from;
      layout_.to = ends->to;
    } else {
      layout_.from = index_column_ ? 1 : 0;
      layout_.to = layout_.from + 1;
      check_first_columns();
      ends_are_guess_ = true;
    }
    for (const auto& [name, value] : options_.where) layout_.filter.allow(column(name), value);
    for (std::size_t i = 0; i < layout_.header.size(); ++i) {
      const bool is_end = i == layout_.from || i == layout_.to;
      if (!is_end && equal_but_for_case(layout_.header[i], "type")) layout_.type = i;
    }
  }

  /// With nothing to name them, the ends are the first two columns, unless the rows say otherwise.
  void check_first_columns() const {
    const std::size_t from = layout_.from;
    const std::size_t to = layout_.to;
    std::size_t width = layout_.dialect.width;
    const auto is_filled = [&](const SampleRow& row) { return !row[width - 1].empty(); };
    while (width > 2 && std::none_of(rows_.begin(), rows_.end(), is_filled)) --width;
    const auto is_ragged = [&](const SampleRow& row) {
      return row.cells.size() != layout_.dialect.width;
    };
    if (width - from > most_unnamed_columns) {
      const bool ragged = std::any_of(rows_.begin(), rows_.end(), is_ragged);
      ask_for_columns(concat(width, " columns, and no header says which are the ends of the edges",
                             ragged ? " (for an adjacency list, pass --format adjlist)" : ""));
    }
    if (index_ != nullptr) return;
    for (std::size_t other = to + 1; other < width; ++other) {
      if (!column_is(rows_, other, is_text) ||
          shared_values(rows_, from, other) + shared_values(rows_, to, other) == 0) {
        continue;
      }
      const std::string doubt = concat("column ", other + 1, " seems to hold vertices too");
      if (shared_values(rows_, from, to) == 0) ask_for_columns(doubt);
      return findings_.warn(doubt, ", and is ignored; --columns or --format adjlist settles it");
    }
    if (width <= to + 1 || layout_.preamble.konect != Preamble::Konect::no) return;
    if (from == 0 && layout_.dialect.separator != blanks && counts_rows(rows_) &&
        column_is(rows_, 1, all_digits) == column_is(rows_, 2, all_digits)) {
      findings_.warn("column 1 is read as vertices, but may number the rows; --columns ",
                     "or --format adjlist settles it");
    } else if (shared_values(rows_, from, to) == 0 && could_be_relation(rows_, to)) {
      findings_.warn("column ", to + 1, " is read as vertices, but may name a relation, as ",
                     shown(rows_[0][to]), " does; if so, pass --columns ", from + 1, ",", to + 2);
    } else if (could_be_ends(rows_, to)) {
      findings_.warn("column ", from + 1, " is read as vertices, but the next two look more like ",
                     "the ends; if they are, pass --columns ", to + 1, ",", to + 2);
    } else if (layout_.header.empty() && could_be_adjacency(rows_, width)) {
      findings_.warn("read each row as one edge, though all its numbers could be vertices; for an ",
                     "adjacency list, pass --format adjlist (if not, --columns 1,2)");
    }
  }

  [[noreturn]] void ask_for_columns(const std::string& cause) const {
    const Cells& first = layout_.header.empty() ? rows_[0].cells : layout_.header;
    text_.origin().refuse(cause, "; the first row is ",
                          shown(joined(first, {&layout_.dialect.separator, 1})),
                          "; name the two with --columns, as in --columns 1,2");
  }

  void settle_widths() {
    const std::size_t needed = std::max(layout_.from, layout_.to) + 1;
    const bool by_number = options_.columns && all_digits(options_.columns->first);
    // Blanks cannot mark a field as empty, so a short row may have lost any of its fields.
    const bool named = !layout_.header.empty() && layout_.dialect.separator != blanks;
    layout_.may_be_wider = by_number;
    layout_.least_width = needed;
    if (by_number || named || rows_.empty()) return;
    Cells first = rows_[0].cells;
    while (!first.empty() && first.back().empty()) first.pop_back();
    const bool padded = layout_.header.empty() && rows_[0].cells.size() == layout_.dialect.width;
    layout_.least_width = std::max(needed, padded ? first.size() : layout_.dialect.width);
  }

  void describe() {
    findings_.describe("separated by ", separator_name(layout_.dialect.separator));
    if (has_title_) findings_.describe("title");
    findings_.describe(layout_.header.empty() ? "no header" : "header");
    const auto label = [&](std::size_t column) {
      const bool named = column < layout_.header.size();
      return concat(column + 1, named ? concat(" (", shown(layout_.header[column]), ")") : "");
    };
    findings_.describe("columns ", label(layout_.from), " and ", label(layout_.to));
    if (ends_are_guess_ && layout_.dialect.width > layout_.to + 1) {
      const bool may_be_adjacency = index_ == nullptr && layout_.header.empty();
      findings_.describe("the rest ignored (see --columns",
                         may_be_adjacency ? " and --format adjlist)" : ")");
    }
  }

  Text& text_;
  const InputOptions& options_;
  const Index* index_;
  Findings& findings_;
  Layout layout_;
  std::vector<SampleRow> rows_;
  bool index_column_ = false;
  bool has_title_ = false;
  bool ends_are_guess_ = false;
};

}  // namespace

std::string header_in_doubt(const Cells& header) {
  return concat("took ", shown(joined(header, " ")), " for a header, though its words are ",
                "vertices too; if it is an edge, pass --no-header");
}

Layout find_layout(Text& text, const InputOptions& options, const Index* index,
                   Findings& findings) {
  return Judge(text, options, index, findings).judge();
}

}  // namespace reach::input
