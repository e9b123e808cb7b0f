#include "input/table/rows.hpp"

#include "format/names.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

using Status = Fields::Status;

bool is_name(std::string_view field) {
  return !field.empty() && field.size() <= format::max_name_bytes;
}

bool is_header(std::span<const std::string_view> fields, const Layout& layout) {
  return layout.header_repeats && std::equal(fields.begin(), fields.end(), layout.header.begin(),
                                             layout.header.end(), equal_but_for_case);
}

bool has_right_width(std::span<const std::string_view> fields, const Layout& layout) {
  if (fields.size() <= layout.dialect.width || layout.may_be_wider) {
    return fields.size() >= layout.least_width;
  }
  const auto more = fields.subspan(layout.dialect.width);
  return std::all_of(more.begin(), more.end(), [](auto field) { return field.empty(); });
}

bool is_glued_comment(std::string_view lines) {
  return lines[0] == '#' && !contains(" \t\n#", lines.substr(1, 1));
}

}  // namespace

Rows::Kind kind_of(std::span<const std::string_view> fields, const Layout& layout) {
  if (!has_right_width(fields, layout)) return Rows::Kind::bad;
  if (is_header(fields, layout)) return Rows::Kind::nothing;
  if (!layout.filter.keeps(fields)) return Rows::Kind::dropped;
  const bool has_ends = is_name(fields[layout.from]) && is_name(fields[layout.to]);
  return has_ends ? Rows::Kind::pair : Rows::Kind::bad;
}

bool is_undirected(std::span<const std::string_view> fields, const Layout& layout) {
  return layout.type && *layout.type < fields.size() &&
         equal_but_for_case(fields[*layout.type], "undirected");
}

Rows::Kind Rows::next() {
  if (text_.lines().empty()) return Kind::end;
  line_ = text_.line();
  const Status status = split();
  Kind kind = Kind::bad;
  if (status == Status::row) {
    if (!has_right_width(fields(), layout_) || (layout_.of_pairs && fields_.has_bare_tab())) {
      split_otherwise();
    }
    kind = kind_of(fields(), layout_);
  } else if (status == Status::nothing) {
    kind = Kind::nothing;
    if (glued_comment_ == 0 && is_glued_comment(text_.lines())) glued_comment_ = line_;
  }
  if (kind == Kind::bad) findings_.bad_line(line_, fault(status));
  text_.consume(fields_.bytes(), fields_.line_feeds());
  return kind;
}

Status Rows::split() {
  Status status = fields_.split(text_.lines(), dialect_);
  // A quote that is still open after a whole block was not meant to open a field.
  while (status == Status::open_quote && text_.view().size() < Text::block_bytes && text_.more()) {
    status = fields_.split(text_.lines(), dialect_);
  }
  return status;
}

/// People mix tabs and spaces. A line with a tab splits at the tab, and one without at its blanks.
void Rows::split_otherwise() {
  const std::string_view row = text_.lines().substr(0, fields_.bytes());
  Dialect other = dialect_;
  other.separator = contains(row, "\t") ? '\t' : blanks;
  if (layout_.separator_given || other.separator == dialect_.separator) return;
  // In a CSV file "New York" is half a row. As a pair, it is at worst unknown.
  if (other.separator == blanks && dialect_.separator != '\t' && !layout_.of_pairs) return;
  if (fields_.split(row, other) != Status::row || fields().size() != dialect_.width) {
    fields_.split(row, dialect_);
  }
}

std::string Rows::fault(Status status) const {
  constexpr std::string_view adjacency = "; for an adjacency list, pass --format adjlist";
  if (status == Status::too_wide) return concat("more than ", Fields::most, " fields", adjacency);
  if (status != Status::row) return "a quote opens a field and does not close it";
  const auto& values = fields();
  if (has_right_width(values, layout_)) {
    if (!from().empty() && !to().empty()) return name_too_long();
    return concat("an endpoint is empty, in column ",
                  (from().empty() ? layout_.from : layout_.to) + 1);
  }
  if (values[0].size() > format::max_name_bytes) return name_too_long();
  const bool may_be_title = line_ == first_line_ && layout_.header.empty() && values.size() == 1;
  return concat(values.size(), values.size() == 1 ? " field" : " fields", " here, not ",
                std::max(dialect_.width, layout_.least_width), ", when ",
                shown(text_.view().substr(0, fields_.bytes() - 1)), " is split at ",
                separator_name(dialect_.separator),
                may_be_title ? "; if it is a title above a header, pass --header" : "",
                layout_.of_pairs ? "" : adjacency,
                values.size() > 2 ? "; to ignore more columns, pass --columns" : "");
}

}  // namespace reach::input
