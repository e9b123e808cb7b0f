#include "input/table/layout.hpp"

#include "input/strings.hpp"
#include "input/table/header_words.hpp"
#include "input/table/separator.hpp"

namespace reach::input {
namespace {

constexpr std::size_t most_title_rows = 10;

/// KONECT has a weight and a time after the ends. In a wider table they could be anywhere.
constexpr std::size_t most_unnamed_columns = 4;

bool is_digits(std::string_view cell) { return all_digits(cell); }
bool is_text(std::string_view cell) { return !is_number(cell); }

bool may_be_column_name(std::string_view cell) {
  return std::any_of(cell.begin(), cell.end(),
                     [](char c) { return is_letter(c) || !is_ascii(c); }) &&
         !is_number(cell) && !is_one_of(lowered(cell), "na n/a nan null none inf -inf \\n");
}

bool occurs_in(Sample rows, std::string_view value, std::size_t a, std::size_t b) {
  return std::any_of(rows.begin(), rows.end(),
                     [&](const SampleRow& row) { return row[a] == value || row[b] == value; });
}

/// Whether either of two cells of the first row is in one of their columns again.
bool recurs(Sample rows, std::size_t a, std::size_t b) {
  return occurs_in(rows.subspan(1), rows[0][a], a, b) ||
         occurs_in(rows.subspan(1), rows[0][b], a, b);
}

/// pandas and R write the numbers of the rows first, in a column with no name.
bool has_index_column(Sample rows) {
  const SampleRow& first = rows[0];
  if (first.cells.size() < 3 || first.filled() + 1 < first.cells.size()) return false;
  if (first[0] == "Unnamed: 0") return true;
  return first[0].empty() && column_is(rows.subspan(1), 0, is_digits) &&
         (may_be_column_name(first[1]) || (first[1] == "0" && first[2] == "1"));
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
    dialect.multiline = index_ == nullptr;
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
    std::erase_if(names, is_digits);
    return names;
  }

  [[nodiscard]] bool has_wanted_names(const Cells& cells) const {
    const Cells names = wanted_names();
    return !names.empty() && std::all_of(names.begin(), names.end(), [&](const std::string& name) {
      return std::any_of(cells.begin(), cells.end(),
                         [&](const std::string& cell) { return equal_but_for_case(cell, name); });
    });
  }

  [[nodiscard]] bool is_pair_of_vertices(const SampleRow& row, const NamedEnds& ends) const {
    return index_ != nullptr && index_->find(row[ends.from]) && index_->find(row[ends.to]);
  }

  /// Whether the first of `rows` is a header by its words.
  [[nodiscard]] bool has_header_words(Sample rows) const {
    if (has_wanted_names(rows[0].cells)) return true;
    const auto ends = named_ends(rows[0].cells);
    if (!ends || is_pair_of_vertices(rows[0], *ends)) return false;
    if (layout_.dialect.separator == blanks && rows.size() > 1 &&
        rows[0].cells.size() > std::max<std::size_t>(rows[1].cells.size(), 2)) {
      return false;  // A title: "Links from A to B".
    }
    if (ends->sure) return true;
    // "node1 node2" is an edge if other rows have names like these.
    const std::string stem(rows[0][ends->from].substr(0, 4));
    if (index_ != nullptr &&
        (index_->find(rows[0][ends->from]) || index_->find(rows[0][ends->to]))) {
      return false;
    }
    return rows.size() + (index_ != nullptr ? 1 : 0) > 1 && !recurs(rows, ends->from, ends->to) &&
           std::none_of(rows.begin() + 1, rows.end(), [&](const SampleRow& row) {
             return row[ends->from].starts_with(stem) || row[ends->to].starts_with(stem);
           });
  }

  /// Whether the first of `rows` has words where all the others have numbers.
  [[nodiscard]] bool stands_over_numbers(Sample rows) const {
    const Cells& cells = rows[0].cells;
    if (index_ != nullptr || rows[0].filled() < 2 || recurs(rows, 0, 1)) return false;
    const auto numbers = [&](std::size_t column) {
      return column_is(rows.subspan(1), column, is_number);
    };
    if (!may_be_column_name(cells[0]) || !may_be_column_name(cells[1])) return false;
    for (std::size_t column = 2; column < cells.size(); ++column) {
      if (is_number(cells[column])) return false;
      if (may_be_column_name(cells[column]) && numbers(column)) return true;
    }
    return numbers(0) && numbers(1);
  }

  /// Whether the rows above `row` can be a title. One that is shaped like the rest is an edge,
  /// unless nothing links it to them and the header is beyond doubt.
  [[nodiscard]] bool may_follow_title(std::size_t row) const {
    const Sample rest = Sample(rows_).subspan(row);
    const auto ends = named_ends(rest[0].cells);
    const bool sure = ends && ends->sure && !recurs(rest, ends->from, ends->to);
    return std::all_of(rows_.data(), rest.data(), [&](const SampleRow& above) {
      if (above.filled() < 2) return true;
      if (is_number(above[0]) || is_pair_of_vertices(above, {})) return false;
      if (above.cells.size() != rest[0].cells.size()) return sure || rest.size() > 1;
      return sure && row == 1 && rest.size() > 1 && !recurs(rows_, 0, 1) && index_ == nullptr;
    });
  }

  [[nodiscard]] std::optional<std::size_t> header_row() const {
    if (options_.header == false || rows_.empty()) return std::nullopt;
    for (std::size_t row = 0; row < std::min(rows_.size(), most_title_rows + 1); ++row) {
      const Sample rest = Sample(rows_).subspan(row);
      if ((has_header_words(rest) || has_index_column(rest) || stands_over_numbers(rest)) &&
          may_follow_title(row)) {
        return row;
      }
    }
    if (options_.header != true && (wanted_names().empty() || has_wanted_names(comment_cells()))) {
      return std::nullopt;
    }
    const auto first = std::find_if(rows_.begin(), rows_.end(),
                                    [](const SampleRow& row) { return row.filled() >= 2; });
    return first == rows_.end() ? 0 : static_cast<std::size_t>(first - rows_.begin());
  }

  void take_header(std::size_t row) {
    const Sample rest = Sample(rows_).subspan(row);
    layout_.header = rest[0].cells;
    index_column_ = has_index_column(rest);
    const auto ends = named_ends(layout_.header);
    layout_.header_repeats = ends && ends->sure && index_ == nullptr;
    const auto uses_its_words = [&](const SampleRow& below) {
      const Sample one(&below, 1);
      return below.cells != layout_.header &&
             (occurs_in(one, rest[0][ends->from], ends->from, ends->to) ||
              occurs_in(one, rest[0][ends->to], ends->from, ends->to));
    };
    if (ends && !options_.header && std::any_of(rest.begin(), rest.end(), uses_its_words)) {
      findings_.warn("took ", shown(joined(layout_.header, " ")), " for a header, though its ",
                     "words are vertices too; if it is an edge, pass --no-header");
    }
    if (row > 0 && rows_[0].cells.size() == layout_.header.size() && rows_[0].filled() >= 2) {
      findings_.warn("took ", shown(joined(rows_[0].cells, " ")), " for a title above the header; ",
                     "if both are edges, pass --no-header");
    }
    has_title_ = row > 0;
    text_.consume(rest[0].end, rest[0].line_feeds);
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(row) + 1);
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
    if ((ends && ends->sure) || has_wanted_names(cells)) layout_.header = std::move(cells);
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
    if (index_ != nullptr || shared_values(rows_, from, to) > 0) return;
    for (std::size_t other = to + 1; other < width; ++other) {
      if (column_is(rows_, other, is_text) &&
          shared_values(rows_, from, other) + shared_values(rows_, to, other) > 0) {
        ask_for_columns(concat("column ", other + 1, " seems to hold vertices too"));
      }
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
  }

  Text& text_;
  const InputOptions& options_;
  const Index* index_;
  Findings& findings_;
  Layout layout_;
  std::vector<SampleRow> rows_;
  bool index_column_ = false;
  bool has_title_ = false;
};

}  // namespace

Layout find_layout(Text& text, const InputOptions& options, const Index* index,
                   Findings& findings) {
  return Judge(text, options, index, findings).judge();
}

}  // namespace reach::input
