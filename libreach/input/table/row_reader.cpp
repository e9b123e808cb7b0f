#include "input/table/row_reader.hpp"

#include "format/names.hpp"
#include "input/strings.hpp"
#include "input/table/header_words.hpp"

namespace reach::input {
namespace {

using Status = Fields::Status;

bool lacks_end(std::span<const std::string_view> fields, std::size_t end, const Layout& layout) {
  return fields[end].empty() && layout.parent != end && !layout.ends_may_be_empty;
}

bool is_header(std::span<const std::string_view> fields, const Layout& layout) {
  return layout.header_repeats && std::equal(fields.begin(), fields.end(), layout.header.begin(),
                                             layout.header.end(), equal_ignoring_case);
}

bool has_right_width(std::span<const std::string_view> fields, const Layout& layout) {
  if (fields.size() <= layout.dialect.width || layout.may_be_wider) {
    return fields.size() >= layout.least_width;
  }
  const auto more = fields.subspan(layout.dialect.width);
  return std::all_of(more.begin(), more.end(), [](auto field) { return field.empty(); });
}

}  // namespace

RowKind kind_of(std::span<const std::string_view> fields, const Layout& layout) {
  if (!has_right_width(fields, layout)) return RowKind::bad;
  if (is_header(fields, layout)) return RowKind::nothing;
  if (!layout.filter.keeps(fields)) return RowKind::dropped;
  const bool has_ends = !lacks_end(fields, layout.from, layout) &&
                        !lacks_end(fields, layout.to, layout) &&
                        std::max({fields[layout.from].size(), fields[layout.to].size(),
                                  relation_of(fields, layout).size()}) <= format::max_name_bytes;
  return has_ends ? RowKind::pair : RowKind::bad;
}

std::string_view relation_of(std::span<const std::string_view> fields, const Layout& layout) {
  return layout.relation && *layout.relation < fields.size() ? fields[*layout.relation] : "";
}

bool is_undirected(std::span<const std::string_view> fields, const Layout& layout) {
  return layout.type && *layout.type < fields.size() &&
         equal_ignoring_case(fields[*layout.type], "undirected");
}

RowReader::RowReader(Text& text, const Layout& layout, Reporter& reporter)
    : text_(text),
      layout_(layout),
      dialect_(layout.dialect),
      reporter_(reporter),
      from_is_number_(column_is(layout.first_rows, layout.from, is_number)),
      to_is_number_(column_is(layout.first_rows, layout.to, is_number)) {
  if (!layout.header.empty()) return;
  for (const auto& [line, comment] : layout.preamble.last_comments)
    check_comment(line, comment, true);
}

RowKind RowReader::next() {
  if (text_.lines().empty()) return RowKind::end;
  const Status status = split();
  ends_in_quotes_ |= status == Status::open_quote && text_.ended();
  const RowKind kind = check(text_.line(), text_.lines(), status);
  text_.consume(fields_.bytes(), fields_.line_feeds());
  return kind;
}

RowKind RowReader::read_apart(std::uint64_t line, std::string_view row) {
  return check(line, row, fields_.split(row, dialect_));
}

/// `lines` start with the row that has just been split.
RowKind RowReader::check(std::uint64_t line, std::string_view lines, Status status) {
  line_ = line;
  row_ = lines.substr(0, fields_.bytes());
  RowKind kind =
      status == Status::nothing || status == Status::comment ? RowKind::nothing : RowKind::bad;
  if (status == Status::comment) check_comment(line_, first_line(row_, ""), false);
  if (status == Status::row) {
    if (!has_right_width(fields(), layout_) || (layout_.of_pairs && fields_.has_bare_tab())) {
      split_at_other_blanks();
    }
    kind = kind_of(fields(), layout_);
    if (fields_.line_feeds() > 1) check_quoted_lines();
  }
  if (kind == RowKind::pair && warns_of_cut(fields_)) {
    warned_of_comment_ = true;
    reporter_.warn("took the '#' after ", in_quotes(fields().back()), " in line ", line_,
                   " for a comment; if it is part of the name, pass ", option("comments", false));
  }
  if (kind == RowKind::bad) reporter_.bad_line(line_, fault(status));
  return kind;
}

bool RowReader::warns_of_cut(const Fields& row) const {
  const std::size_t last = row.values().size() - 1;
  return row.cut_by_comment() && !warned_of_comment_ &&
         ((last == layout_.from && !from_is_number_) || (last == layout_.to && !to_is_number_));
}

/// The line's cells, if the line has the shape of a row with comments turned off.
std::optional<SampleRow> RowReader::as_row(std::string_view line, bool quotes) const {
  Dialect plain = dialect_;
  plain.comments = false;
  plain.quotes &= quotes;
  const std::string text = concat(line, '\n');
  Fields row;
  if (row.split(text, plain) != Status::row || kind_of(row.values(), layout_) == RowKind::bad) {
    return std::nullopt;
  }
  const std::size_t width = row.values().size();
  if (width != plain.width && width != usual_width_) return std::nullopt;
  return SampleRow{Cells(row.values().begin(), row.values().end())};
}

/// Whether a space follows the line's first separator, as in a sentence and unlike in the rows.
bool RowReader::reads_as_prose(std::string_view line) const {
  return dialect_.separator != blanks && !layout_.padded && is_padded(line, dialect_);
}

void RowReader::check_comment(std::uint64_t line, std::string_view comment, bool above_rows) {
  const std::size_t marks = std::min(comment.find_first_not_of("#%"), comment.size());
  const bool stands_apart = marks == comment.size() || is_blank(comment[marks]);
  if (warned_of_comment_ ||
      (stands_apart && (dialect_.separator == blanks || reads_as_prose(comment))))
    return;
  auto row = as_row(comment, true);
  if (!row) return;
  const std::string_view from = (*row)[layout_.from];
  const std::string_view to = (*row)[layout_.to];
  // Among numbers, "#2 3" is an edge that was commented out. "#2 #3" and "%a b" look like names.
  const bool like_names =
      !stands_apart && (comment[0] == '%' ? layout_.preamble.konect == Preamble::Konect::no
                                          : from.starts_with('#') && to.starts_with('#'));
  if (!like_names && ((from_is_number_ && !is_number(from)) || (to_is_number_ && !is_number(to))))
    return;
  // Many files open with "# " and some words. Such a line may be a row only if it names a vertex.
  const auto is_linked = [&](const SampleRow& other) {
    return share_an_end(*row, other, layout_.from, layout_.to);
  };
  if (above_rows && comment[0] == '#' && stands_apart &&
      std::ranges::none_of(layout_.first_rows, is_linked))
    return;
  row->cells[0].erase(0, marks);
  if (const auto ends = named_ends(row->cells); ends && !ends->weak) return;
  warned_of_comment_ = true;
  reporter_.warn(comment_may_be_row(line, comment));
}

/// Warns if a stray quote seems to open a field, and a later stray quote to close it. The sign is
/// that the first line has the shape of a row, and so has the last line or most of the lines.
void RowReader::check_quoted_lines() {
  std::string_view lines = row_;
  const auto first = warned_of_quotes_ ? std::nullopt : as_row(take_line(lines), false);
  if (!first) return;
  std::size_t rows = 0;
  bool last_is_row = false;
  while (!lines.empty()) {
    const std::string_view line = take_line(lines);
    const auto row = reads_as_prose(line) ? std::nullopt : as_row(line, false);
    last_is_row = row && is_number((*row)[layout_.from]) == is_number((*first)[layout_.from]);
    rows += last_is_row ? 1 : 0;
  }
  if (!last_is_row && 2 * rows < fields_.line_feeds()) return;
  warned_of_quotes_ = true;
  reporter_.warn("took lines ", line_, " to ", line_ + fields_.line_feeds() - 1, " for one row, ",
                 "since quotes join them, though they have the shape of rows; if they are, pass ",
                 option("quotes", false));
}

Status RowReader::split() {
  Status status = fields_.split(text_.lines(), dialect_);
  // A quote that is still open after a whole block was not meant to open a field.
  while (status == Status::open_quote && text_.view().size() < Text::block_bytes && text_.more()) {
    status = fields_.split(text_.lines(), dialect_);
  }
  return status;
}

/// People mix tabs and spaces. A line with a tab splits at the tab, and one without at its blanks.
void RowReader::split_at_other_blanks() {
  Dialect other = dialect_;
  other.arrows = false;
  other.separator = contains(row_, "\t") ? '\t' : blanks;
  if (layout_.separator_given || dialect_.arrows || other.separator == dialect_.separator) return;
  // In a CSV file "New York" is half a row. In a pair file, the answer is at worst unknown.
  if (other.separator == blanks && dialect_.separator != '\t' && !layout_.of_pairs) return;
  if (fields_.split(row_, other) != Status::row || fields().size() != dialect_.width) {
    fields_.split(row_, dialect_);
  }
}

std::string RowReader::fault(Status status) const {
  const std::string adjacency = "; for an adjacency list, pass " + option("format", "adjlist");
  if (status == Status::too_wide) return concat("more than ", Fields::most, " fields", adjacency);
  const std::string stray_quote =
      "; if the quote is part of the text, pass " + option("quotes", false);
  if (status != Status::row) return "a quote opens a field and does not close it" + stray_quote;
  const auto& values = fields();
  if (has_right_width(values, layout_)) {
    for (const std::size_t end : {layout_.from, layout_.to}) {
      if (!lacks_end(values, end, layout_)) continue;
      const bool is_unused = distinct_values(layout_.first_rows, end) == 1 &&
                             layout_.first_rows.size() > 1 && layout_.first_rows[0][end].empty();
      const std::string advice =
          is_unused ? "; to choose other columns, pass " + option("columns")
                    : "; if the row is a vertex with no edge, pass " + option("null", "");
      return concat("an endpoint is empty, in column ", end + 1, layout_.of_pairs ? "" : advice);
    }
    return name_too_long();
  }
  if (values[0].size() > format::max_name_bytes) return name_too_long();
  const bool may_be_title = line_ == first_line_ && layout_.header.empty() && values.size() == 1;
  return concat(
      values.size(), values.size() == 1 ? " field" : " fields", " here, not ",
      std::max(dialect_.width, layout_.least_width), ", when ",
      in_quotes(row_.substr(0, row_.size() - 1)), " is split at ", separator_name(dialect_),
      may_be_title ? "; if it is a title above a header, pass " + option("header", true) : "",
      fields_.line_feeds() > 1 ? stray_quote : "",
      layout_.of_pairs || dialect_.arrows ? "" : adjacency,
      values.size() > 2 && !dialect_.arrows ? "; to ignore more columns, pass " + option("columns")
                                            : "");
}

}  // namespace reach::input
