#include "input/table/name_rows.hpp"

#include <functional>

namespace reach::input {
namespace {

/// A field that had quotes doubled in it is a copy, and lies elsewhere.
bool lies_in(std::string_view lines, std::string_view field) {
  const std::less<> before;
  return !before(field.data(), lines.data()) && before(field.data(), lines.data() + lines.size());
}

}  // namespace

Run parse_name_rows(std::string_view lines, const Layout& layout, const Doubts& doubts,
                    Fields& fields, std::span<NameRow> rows) {
  const auto start = [&](std::string_view field) {
    return static_cast<std::uint32_t>(field.data() - lines.data());
  };
  Dialect dialect = layout.dialect;
  dialect.percent_comments = true;  // So the run ends at whatever could be a comment.
  Run run;
  for (; run.bytes < lines.size() && run.rows < rows.size(); run.bytes += fields.bytes()) {
    if (fields.split(lines.substr(run.bytes), dialect) != Fields::Status::row) break;
    const Rows::Kind kind = kind_of(fields.values(), layout);
    if ((kind != Rows::Kind::pair && kind != Rows::Kind::dropped) || fields.line_feeds() > 1) break;
    const std::string_view from = fields.values()[layout.from];
    const std::string_view to = fields.values()[layout.to];
    if (!lies_in(lines, from) || !lies_in(lines, to)) break;
    rows[run.rows++] = {start(from),
                        static_cast<std::uint32_t>(from.size()),
                        start(to),
                        static_cast<std::uint32_t>(to.size()) & 0xFF'FFFFU,
                        kind == Rows::Kind::dropped,
                        is_undirected(fields.values(), layout),
                        doubts.would_note(from, to)};
  }
  return run;
}

}  // namespace reach::input
