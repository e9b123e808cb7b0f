#include "input/table/layout.hpp"

#include "input/strings.hpp"

namespace reach::input {
namespace {

constexpr std::size_t most_title_rows = 10;

bool may_be_column_name(std::string_view cell) {
  const auto is_wordy = [](char c) { return is_letter(c) || !is_ascii(c); };
  return std::ranges::any_of(cell, is_wordy) && !is_number(cell) &&
         !is_one_of(lowered(cell), "na n/a nan null none inf -inf \\n");
}

/// Whether either end of the first row is an end of a later row.
bool recurs(Sample rows, const NamedEnds& ends = {}) {
  return std::ranges::any_of(rows.subspan(1), [&](const SampleRow& row) {
    return share_an_end(rows[0], row, ends.from, ends.to);
  });
}

/// The same, but a later row that equals the first row is a repeated header, and does not count.
bool recurs_in_other_row(Sample rows, std::size_t from, std::size_t to) {
  return std::ranges::any_of(rows, [&](const SampleRow& row) {
    return row.cells != rows[0].cells && share_an_end(rows[0], row, from, to);
  });
}

/// Whether the first row has words where all later rows have numbers.
bool stands_over_numbers(Sample rows) {
  const SampleRow& first = rows[0];
  if (!may_be_column_name(first[0]) || !may_be_column_name(first[1]) || recurs(rows)) return false;
  const auto numbers = [&](std::size_t i) { return column_is(rows.subspan(1), i, is_number); };
  for (std::size_t column = 2; column < first.cells.size(); ++column) {
    if (is_number(first[column])) return false;
    if (may_be_column_name(first[column]) && numbers(column)) return true;
  }
  return numbers(0) && numbers(1);
}

/// Whether the first row is a header as pandas and R write it: with no name over the row numbers.
bool has_index_column(Sample rows) {
  const SampleRow& first = rows[0];
  if (first.cells.size() < 3 || first.filled() + 1 < first.cells.size()) return false;
  if (first[0] == "Unnamed: 0") return true;
  return (first[0].empty() || first[0] == "index") && column_is(rows.subspan(1), 0, all_digits) &&
         (may_be_column_name(first[1]) || (first[1] == "0" && first[2] == "1"));
}

class LayoutFinder {
 public:
  LayoutFinder(Text& text, const InputOptions& options, const VertexTest& is_vertex,
               Reporter& reporter)
      : text_(text), options_(options), is_vertex_(is_vertex), reporter_(reporter) {
    if (options.columns) wanted_names_ = {options.columns->first, options.columns->second};
    for (const auto& condition : options.where) wanted_names_.push_back(condition.first);
    if (options.relation) wanted_names_.push_back(*options.relation);
    std::erase_if(wanted_names_, all_digits);
  }

  Layout find(const VertexTest& is_name_or_alias, bool of_aliases = false) {
    layout_.of_aliases = of_aliases;
    layout_.preamble = read_preamble(text_, options_.comments);
    if (text_.lines().empty()) {
      reporter_.describe("no rows");
      if (!layout_.of_pairs) check_lone_comments();
      return std::move(layout_);
    }
    choose_dialect(is_name_or_alias);
    reporter_.describe("separated by ", separator_name(dialect_));
    rows_ = sample_of(text_.lines(), dialect_);
    dialect_.has_rules = layout_.preamble.has_rule;
    if (options_.header != false) take_header();
    dialect_.width = layout_.header.empty() ? width_of_rows() : layout_.header.size();
    if (!rows_.empty()) {
      layout_.padded = is_padded(text_.lines().substr(rows_[0].start - consumed_), dialect_);
    }
    choose_columns(layout_, first_data_column(), options_, reporter_);
    layout_.ends_may_be_empty = of_aliases || std::ranges::count(options_.null, "") > 0;
    settle_widths();
    describe_columns();
    return std::move(layout_);
  }

 private:
  /// A file of changes may be empty, so its only row, "#news bob", must not pass for a comment.
  void check_lone_comments() {
    for (const auto& [line, text] : layout_.preamble.last_comments) {
      const std::size_t separator = text.find_first_of(" \t,;|");
      if (separator == std::string::npos || text.find_first_not_of("#%") == separator) continue;
      return reporter_.warn(comment_may_be_row(line, text));
    }
  }

  void choose_dialect(const VertexTest& is_name_or_alias) {
    dialect_.has_border = layout_.preamble.has_rule;
    dialect_.quotes = options_.quotes;
    dialect_.comments = options_.comments;
    dialect_.percent_comments = !layout_.preamble.hash_comments;
    layout_.of_pairs = is_vertex_ != nullptr;
    // An open quote must not keep an answer waiting.
    dialect_.multiline = !layout_.of_pairs || layout_.of_aliases;
    const auto given = options_.delimiter ? options_.delimiter : layout_.preamble.separator;
    if (given && (!is_ascii(*given) || contains({"\"\n\r\0", 4}, {&*given, 1}))) {
      fail(Error::Kind::argument, in_quotes({&*given, 1}), " cannot be the delimiter");
    }
    layout_.separator_given = given.has_value();
    dialect_.separator = given.value_or(blanks);
    dialect_.arrows = given == '>' && contains(first_line(text_.lines(), "#%"), "->");
    if (!given)
      dialect_ = find_separator(text_.lines(), dialect_, options_, is_name_or_alias, reporter_);
  }

  /// Whether the options name columns, and `cells` has all those names.
  [[nodiscard]] bool has_wanted_names(const Cells& cells) const {
    return !wanted_names_.empty() && std::ranges::all_of(wanted_names_, [&](const auto& name) {
      return std::ranges::any_of(cells, std::bind_front(equal_ignoring_case, name));
    });
  }

  /// How many of the row's two ends are vertices of the index. 0 in an edge file.
  [[nodiscard]] int vertices_in(const SampleRow& row, const NamedEnds& ends = {}) const {
    if (!layout_.of_pairs) return 0;
    return (is_vertex_(row[ends.from]) ? 1 : 0) + (is_vertex_(row[ends.to]) ? 1 : 0);
  }

  /// Whether the first row names two ends, with words that are not vertices.
  [[nodiscard]] bool has_header_words(Sample rows) const {
    const SampleRow& first = rows[0];
    const auto ends = named_ends(first.cells);
    if (!ends || vertices_in(first, *ends) > (ends->sure ? 1 : 0)) return false;
    const std::size_t from = ends->from;
    const std::size_t to = ends->to;
    const bool is_title = dialect_.separator == blanks && rows.size() > 1 &&  // "Links from A to B"
                          first.cells.size() > std::max<std::size_t>(rows[1].cells.size(), 2);
    if (is_title || (ends->weak && (layout_.of_pairs || shared_values(rows, from, to) == 0)))
      return false;
    if (ends->sure || layout_.of_pairs) return true;
    // In the edge "a depends_on b", the relation recurs, or a vertex on either side does.
    if (ends->reference)
      return !recurs_in_other_row(rows, from, to) && !recurs_in_other_row(rows, from, to + 1);
    // "node1 node2" is an edge if other rows have similar names.
    const std::string_view stem = first[from].substr(0, 4);
    return rows.size() > 1 && !recurs(rows, *ends) &&
           std::ranges::none_of(rows.subspan(1), [&](const SampleRow& row) {
             return row[from].starts_with(stem) || row[to].starts_with(stem);
           });
  }

  /// Whether the rows above `header` can be a title. A row that has the header's width is an edge,
  /// unless its ends do not recur and the header names a direction.
  [[nodiscard]] bool may_be_title(std::size_t header) const {
    const Sample rest = Sample(rows_).subspan(header);
    const auto ends = named_ends(rest[0].cells);
    const bool sure = ends && ends->sure && !recurs(rest, *ends);
    return std::ranges::all_of(Sample(rows_).first(header), [&](const SampleRow& above) {
      if (above.filled() < 2) return true;
      if (is_number(above[0]) || vertices_in(above) == 2) return false;
      if (above.cells.size() != rest[0].cells.size()) return sure || rest.size() > 1;
      return sure && header == 1 && rest.size() > 1 && !recurs(rows_) && !layout_.of_pairs;
    });
  }

  /// The row that shows itself to be a header, or that the options require to be one.
  [[nodiscard]] std::optional<std::size_t> header_row(const Cells& comment) const {
    if (rows_.empty()) return std::nullopt;
    for (std::size_t row = 0; row < std::min(rows_.size(), most_title_rows + 1); ++row) {
      const Sample rest = Sample(rows_).subspan(row);
      const bool fits = has_wanted_names(rest[0].cells) || has_header_words(rest) ||
                        has_index_column(rest) || (!layout_.of_pairs && stands_over_numbers(rest));
      if (fits && may_be_title(row)) return row;
    }
    // Without a header, mysql draws rules above and below its only row.
    const bool underlined = rows_[0].rule_parts >= 2 && (rows_.size() > 1 || !dialect_.has_border);
    if (underlined && vertices_in(rows_[0]) < 2) return 0;
    if (!options_.header && (wanted_names_.empty() || has_wanted_names(comment)))
      return std::nullopt;
    const auto first =
        std::ranges::find_if(rows_, [](const auto& row) { return row.filled() >= 2; });
    return first == rows_.end() ? 0 : first - rows_.begin();
  }

  [[nodiscard]] Cells cells_of_last_comment() const {
    const auto& comments = layout_.preamble.last_comments;
    if (comments.empty()) return {};
    const auto rows = sample_of(concat(trimmed(comments.back().text.substr(1)), '\n'), dialect_);
    return rows.empty() ? Cells() : rows[0].cells;
  }

  void take_header() {
    const Cells comment = cells_of_last_comment();
    if (const auto row = header_row(comment)) take_header_row(*row);
    if (!layout_.header.empty() || comment.size() != width_of_rows()) return;
    // SNAP and NumPy name the columns in the last comment.
    const auto ends = named_ends(comment);
    if ((ends && ends->sure) || has_wanted_names(comment)) layout_.header = comment;
  }

  void take_header_row(std::size_t row) {
    const Sample rest = Sample(rows_).subspan(row);
    layout_.header = rest[0].cells;
    index_column_ = has_index_column(rest);
    const NamedEnds ends = named_ends(layout_.header).value_or(NamedEnds());
    layout_.header_repeats = (ends.sure || (ends.reference && !ends.weak)) && !layout_.of_pairs;
    layout_.header_is_guess = !ends.sure && !index_column_ && wanted_names_.empty();
    layout_.header_is_certain =
        options_.header || index_column_ || !wanted_names_.empty() || rest[0].rule_parts > 0;
    for (std::size_t column = 0; column < layout_.header.size(); ++column) {
      layout_.header_is_certain |= column_is(rest.subspan(1), column, is_number);
    }
    if (ends.sure && !options_.header && recurs_in_other_row(rest, ends.from, ends.to)) {
      reporter_.warn(header_may_be_edge(layout_.header));
    }
    if (row > 0) reporter_.describe("title");
    if (row > 0 && rows_[0].cells.size() == layout_.header.size() && rows_[0].filled() >= 2) {
      reporter_.warn("took ", in_quotes(joined(rows_[0].cells, " ")), " for a title above the ",
                     "header; if both are edges, pass ", option("header", false));
    }
    dialect_.has_rules |= rest[0].rule_parts > 0;
    consumed_ = rest[0].end;
    text_.consume(consumed_, rest[0].line_feeds);
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(row) + 1);
  }

  /// The first row's width; or the commonest width, if the first row may be a bad line.
  [[nodiscard]] std::size_t width_of_rows() const {
    if (dialect_.arrows) return 2;  // A chain must not pass for an edge and its weight.
    const std::size_t first = rows_.empty() ? 0 : rows_[0].cells.size();
    const bool trust_first = first >= 2 && !options_.skip_bad_lines && !options_.columns;
    return trust_first ? first : std::max<std::size_t>(usual_width(rows_), 2);
  }

  /// Past the row numbers of pandas, or the left border of Markdown's tables.
  [[nodiscard]] std::size_t first_data_column() const {
    const auto starts_empty = [](const SampleRow& row) { return row[0].empty(); };
    const bool is_markdown =
        dialect_.separator == '|' && dialect_.width > 3 && std::ranges::all_of(rows_, starts_empty);
    return index_column_ || is_markdown ? 1 : 0;
  }

  void settle_widths() {
    layout_.least_width = std::max(layout_.from, layout_.to) + 1;
    layout_.may_be_wider = options_.columns && all_digits(options_.columns->first);
    // Blanks cannot mark a field as empty, so a short row may have lost any of its fields.
    const bool named = !layout_.header.empty() && dialect_.separator != blanks;
    if (layout_.may_be_wider || named || rows_.empty()) return;
    std::size_t width = dialect_.width;
    const bool is_first_full = layout_.header.empty() && rows_[0].cells.size() == width;
    while (is_first_full && width > 0 && rows_[0][width - 1].empty()) --width;
    layout_.least_width = std::max(layout_.least_width, width);
  }

  void describe_columns() {
    reporter_.describe(layout_.header.empty() ? "no header" : "header");
    const auto label = [&](std::size_t column) {
      const bool named = column < layout_.header.size();
      return concat(column + 1, named ? concat(" (", in_quotes(layout_.header[column]), ")") : "");
    };
    reporter_.describe("columns ", label(layout_.from), " and ", label(layout_.to));
    if (layout_.relation) reporter_.describe("relations in column ", label(*layout_.relation));
    const std::size_t used = std::max(layout_.to, layout_.relation.value_or(0)) + 1;
    if (options_.columns || named_ends(layout_.header)) return;
    if (dialect_.width <= used || dialect_.has_border) return;
    const bool may_be_adjacency = !layout_.of_pairs && layout_.header.empty();
    reporter_.describe("the rest ignored (see ", option("columns"),
                       may_be_adjacency ? " and " + option("format", "adjlist") : "", ")");
  }

  Text& text_;
  const InputOptions& options_;
  const VertexTest& is_vertex_;
  Reporter& reporter_;
  Cells wanted_names_;  ///< The columns that the options give by name.
  Layout layout_;
  Dialect& dialect_ = layout_.dialect;
  std::vector<SampleRow>& rows_ = layout_.first_rows;
  std::size_t consumed_ = 0;  ///< Bytes of the sample, up to the end of the header.
  bool index_column_ = false;
};

}  // namespace

std::string header_may_be_edge(const Cells& header) {
  return concat("took ", in_quotes(joined(header, " ")), " for a header, though its words are ",
                "vertices too; if it is an edge, pass ", option("header", false));
}

std::string comment_may_be_row(std::uint64_t line, std::string_view comment) {
  return concat("took line ", line, " for a comment, though ", in_quotes(comment),
                " has the shape of a row; if it is one, pass ", option("comments", false));
}

Layout find_layout(Text& text, const InputOptions& options, Reporter& reporter) {
  return LayoutFinder(text, options, nullptr, reporter).find(nullptr);
}

Layout find_pair_layout(Text& text, const InputOptions& options, const VertexTest& is_true_name,
                        const VertexTest& is_name_or_alias, Reporter& reporter) {
  Layout layout = LayoutFinder(text, options, is_true_name, reporter).find(is_name_or_alias);
  const SampleRow header{layout.header};
  const auto has_ends = [&](const VertexTest& is_end) {
    return is_end(header[layout.from]) && is_end(header[layout.to]);
  };
  if (!options.header && has_ends(is_name_or_alias) && !has_ends(is_true_name)) {
    reporter.warn(header_may_be_edge(layout.header));
  }
  return layout;
}

Layout find_alias_layout(Text& text, const InputOptions& options, Reporter& reporter) {
  const VertexTest any = [](std::string_view /*name*/) { return true; };
  return LayoutFinder(text, options, any, reporter).find(any, /*of_aliases=*/true);
}

}  // namespace reach::input
