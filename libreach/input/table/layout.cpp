#include "input/table/layout.hpp"

#include "input/strings.hpp"
#include "input/table/columns.hpp"
#include "input/table/header_row.hpp"
#include "input/table/header_words.hpp"
#include "input/table/separator.hpp"

namespace reach::input {
namespace {

class LayoutFinder {
 public:
  LayoutFinder(Text& text, const InputOptions& options, const Index* index, Reporter& reporter)
      : text_(text), options_(options), index_(index), reporter_(reporter) {}

  Layout find() {
    layout_.preamble = read_preamble(text_, options_.comments);
    if (text_.lines().empty()) {
      reporter_.describe("no rows");
      return std::move(layout_);
    }
    choose_dialect();
    rows_ = sample_of(text_.lines(), layout_.dialect);
    layout_.dialect.has_rules = layout_.preamble.has_rule;
    if (const auto row = header_row()) take_header(*row);
    if (layout_.header.empty()) take_header_from_comment();
    layout_.dialect.width = layout_.header.empty() ? width_of_rows() : layout_.header.size();
    if (!rows_.empty()) {
      layout_.padded =
          is_padded(text_.lines().substr(rows_[0].start - consumed_), layout_.dialect.separator);
    }
    choose_columns(layout_, first_column(), options_, reporter_);
    layout_.ends_may_be_empty = std::ranges::count(options_.null, "") > 0;
    settle_widths();
    describe(options_.columns || named_ends(layout_.header));
    return std::move(layout_);
  }

 private:
  void choose_dialect() {
    Dialect& dialect = layout_.dialect;
    dialect.has_border = layout_.preamble.has_rule;
    dialect.quotes = options_.quotes;
    dialect.comments = options_.comments;
    dialect.percent_comments = !layout_.preamble.hash_comments;
    layout_.of_pairs = index_ != nullptr;
    dialect.multiline = !layout_.of_pairs;  // An open quote must not keep an answer waiting.
    const auto given = options_.delimiter ? options_.delimiter : layout_.preamble.separator;
    if (given && (!is_ascii(*given) || contains({"\"\n\r\0", 4}, {&*given, 1}))) {
      fail(Error::Kind::argument, in_quotes({&*given, 1}), " cannot be the delimiter");
    }
    layout_.separator_given = given.has_value();
    dialect.separator = given.value_or(blanks);
    dialect.arrows = given == '>' && contains(first_line(text_.lines(), "#%"), "->");
    if (!given) dialect = find_separator(text_.lines(), dialect, options_, index_, reporter_);
  }

  /// The columns that the options give by name.
  [[nodiscard]] Cells wanted_names() const {
    Cells names;
    if (options_.columns) names = {options_.columns->first, options_.columns->second};
    for (const auto& condition : options_.where) names.push_back(condition.first);
    if (options_.relation) names.push_back(*options_.relation);
    std::erase_if(names, all_digits);
    return names;
  }

  [[nodiscard]] std::optional<std::size_t> header_row() const {
    if (options_.header == false || rows_.empty()) return std::nullopt;
    const Cells names = wanted_names();
    const HeaderClues clues{layout_.dialect.separator, layout_.preamble.has_rule, names, index_};
    if (const auto row = find_header(rows_, clues)) return row;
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
    layout_.header_repeats =
        (sure || (ends && ends->reference && !ends->weak)) && index_ == nullptr;
    layout_.header_is_guess = !sure && !index_column_ && wanted_names().empty();
    layout_.header_is_certain =
        options_.header || !layout_.header_is_guess || rest[0].rule_parts > 0;
    for (std::size_t column = 0; column < layout_.header.size(); ++column) {
      layout_.header_is_certain |= column_is(rest.subspan(1), column, is_number);
    }
    const auto uses_its_words = [&](const SampleRow& below) {
      return below.cells != layout_.header && share_an_end(rest[0], below, ends->from, ends->to);
    };
    if (sure && !options_.header && std::any_of(rest.begin(), rest.end(), uses_its_words)) {
      reporter_.warn(header_may_be_edge(layout_.header));
    }
    if (row > 0 && rows_[0].cells.size() == layout_.header.size() && rows_[0].filled() >= 2) {
      reporter_.warn("took ", in_quotes(joined(rows_[0].cells, " ")),
                     " for a title above the header; ", "if both are edges, pass ",
                     option("header", false));
    }
    has_title_ = row > 0;
    layout_.dialect.has_rules |= rest[0].rule_parts > 0;
    consumed_ = rest[0].end;
    text_.consume(consumed_, rest[0].line_feeds);
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(row) + 1);
  }

  [[nodiscard]] Cells comment_cells() const {
    const auto& comments = layout_.preamble.last_comments;
    if (comments.empty()) return {};
    const auto rows = sample_of(
        concat(trimmed(std::string_view(comments.back().text).substr(1)), '\n'), layout_.dialect);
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
    if (layout_.dialect.arrows) return 2;  // A chain must not pass for an edge and its weight.
    const std::size_t first = rows_.empty() ? 0 : rows_[0].cells.size();
    const bool trust_first = first >= 2 && !options_.skip_bad_lines && !options_.columns;
    return trust_first ? first : std::max<std::size_t>(usual_width(rows_), 2);
  }

  /// Past the row numbers of pandas, or the left border of Markdown's tables.
  [[nodiscard]] std::size_t first_column() const {
    const auto starts_empty = [](const SampleRow& row) { return row[0].empty(); };
    const bool is_markdown = layout_.dialect.separator == '|' && layout_.dialect.width > 3 &&
                             std::all_of(rows_.begin(), rows_.end(), starts_empty);
    return index_column_ || is_markdown ? 1 : 0;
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

  void describe(bool ends_are_named) {
    reporter_.describe("separated by ", separator_name(layout_.dialect));
    if (has_title_) reporter_.describe("title");
    reporter_.describe(layout_.header.empty() ? "no header" : "header");
    const auto label = [&](std::size_t column) {
      const bool named = column < layout_.header.size();
      return concat(column + 1, named ? concat(" (", in_quotes(layout_.header[column]), ")") : "");
    };
    reporter_.describe("columns ", label(layout_.from), " and ", label(layout_.to));
    if (layout_.relation) reporter_.describe("relations in column ", label(*layout_.relation));
    const std::size_t used = std::max(layout_.to, layout_.relation.value_or(0)) + 1;
    if (!ends_are_named && layout_.dialect.width > used && !layout_.preamble.has_rule) {
      const bool may_be_adjacency = index_ == nullptr && layout_.header.empty();
      reporter_.describe("the rest ignored (see ", option("columns"),
                         may_be_adjacency ? " and " + option("format", "adjlist") : "", ")");
    }
  }

  Text& text_;
  const InputOptions& options_;
  const Index* index_;
  Reporter& reporter_;
  Layout layout_;
  std::vector<SampleRow>& rows_ = layout_.first_rows;
  std::size_t consumed_ = 0;  ///< Bytes of the sample, up to the end of the header.
  bool index_column_ = false;
  bool has_title_ = false;
};

}  // namespace

std::string header_may_be_edge(const Cells& header) {
  return concat("took ", in_quotes(joined(header, " ")), " for a header, though its words are ",
                "vertices too; if it is an edge, pass ", option("header", false));
}

bool is_padded(std::string_view line, char separator) {
  const std::size_t at = line.find(separator);
  return at < line.size() - 1 && line[at + 1] == ' ';
}

Layout find_layout(Text& text, const InputOptions& options, const Index* index,
                   Reporter& reporter) {
  return LayoutFinder(text, options, index, reporter).find();
}

}  // namespace reach::input
