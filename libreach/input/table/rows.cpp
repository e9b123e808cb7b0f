#include "input/table/rows.hpp"

#include "format/names.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

using Status = Fields::Status;

bool is_name(std::string_view field) {
  return !field.empty() && field.size() <= format::max_name_bytes;
}

}  // namespace

Rows::Kind Rows::next() {
  if (text_.lines().empty()) return Kind::end;
  line_ = text_.line();
  const Status status = split();
  Kind kind = Kind::pair;
  if (status == Status::row &&
      (!has_right_width() || (layout_.of_pairs && fields_.has_bare_tab()))) {
    split_otherwise();
  }
  const bool whole = status == Status::row && has_right_width();
  if (status == Status::nothing || (whole && is_header())) {
    kind = Kind::nothing;
  } else if (whole && !layout_.filter.keeps(fields())) {
    kind = Kind::dropped;
  } else if (!whole || !is_name(from()) || !is_name(to())) {
    findings_.bad_line(line_, fault(status));
    kind = Kind::bad;
  }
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

bool Rows::is_header() const {
  return layout_.header_repeats &&
         std::equal(fields().begin(), fields().end(), layout_.header.begin(), layout_.header.end());
}

bool Rows::has_right_width() const {
  const auto& values = fields();
  if (values.size() <= dialect_.width || layout_.may_be_wider) {
    return values.size() >= layout_.least_width;
  }
  return std::all_of(values.begin() + static_cast<std::ptrdiff_t>(dialect_.width), values.end(),
                     [](std::string_view value) { return value.empty(); });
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
  if (has_right_width()) {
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
