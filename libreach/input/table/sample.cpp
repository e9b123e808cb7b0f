#include "input/table/sample.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "input/strings.hpp"

namespace reach::input {

std::size_t SampleRow::filled() const {
  return cells.size() - static_cast<std::size_t>(std::count(cells.begin(), cells.end(), ""));
}

namespace {

std::size_t runs_of_dashes(std::string_view line) {
  std::size_t runs = 0;
  for (std::size_t at = 0; (at = line.find('-', at)) < line.size(); ++runs) {
    at = line.find_first_not_of('-', at);
  }
  return runs;
}

std::vector<SampleRow> first_rows(std::string_view lines, Dialect dialect) {
  constexpr std::size_t most_rows = 300;
  constexpr std::size_t enough_bytes = std::size_t{16} << 10U;
  std::vector<SampleRow> rows;
  Fields fields;
  std::size_t end = 0;
  std::size_t line_feeds = 0;
  while (end < lines.size() && rows.size() < most_rows && (end < enough_bytes || rows.size() < 2)) {
    const Fields::Status status = fields.split(lines.substr(end), dialect);
    const std::size_t start = std::exchange(end, end + fields.bytes());
    line_feeds += fields.line_feeds();
    if (const auto line = lines.substr(start, end - start - 1); is_rule(line)) {
      if (!rows.empty() && rows.back().end == start) rows.back().rule_parts = runs_of_dashes(line);
      continue;
    }
    if (status == Fields::Status::nothing || status == Fields::Status::comment) continue;
    rows.push_back({{}, start, end, line_feeds});
    if (status != Fields::Status::row) continue;
    rows.back().cells.assign(fields.values().begin(), fields.values().end());
  }
  return rows;
}

}  // namespace

std::vector<SampleRow> sample_of(std::string_view lines, Dialect dialect) {
  std::vector<SampleRow> rows = first_rows(lines, dialect);
  if (dialect.width > 0 || !dialect.comments) return rows;
  // Whether a '#' starts a comment depends on the width, so take the width from the rows without a
  // '#'.
  const std::size_t count = rows.size();
  std::erase_if(rows, [&](const SampleRow& row) {
    return lines.substr(row.start, row.end - row.start).find('#') != std::string_view::npos;
  });
  if (rows.size() == count) return rows;
  dialect.width = usual_width(rows);
  return first_rows(lines, dialect);
}

std::size_t usual_width(Sample rows) {
  std::map<std::size_t, std::size_t> counts;
  for (const SampleRow& row : rows) ++counts[row.cells.size()];
  std::size_t usual = 0;
  std::size_t most = 0;
  for (const SampleRow& row : rows) {
    const std::size_t width = row.cells.size();
    if (width >= 2 && counts[width] > most) most = counts[usual = width];
  }
  return usual;
}

bool is_date(std::string_view cell) {
  const auto is_year = [](std::string_view text) {
    return text.size() == 4 && all_digits(text) &&
           (text.starts_with("19") || text.starts_with("20") || text.ends_with("999"));
  };
  cell = cell.substr(0, cell.find_first_of(" T"));
  if (all_digits(cell) && cell.size() == 10) return cell[0] == '1';
  if (all_digits(cell)) return (cell.size() == 4 || cell.size() == 8) && is_year(cell.substr(0, 4));
  return cell.size() >= 6 && cell.find_first_not_of("0123456789-/.") == std::string_view::npos &&
         !is_number(cell) && (is_year(cell.substr(0, 4)) || is_year(cell.substr(cell.size() - 4)));
}

bool share_an_end(const SampleRow& one, const SampleRow& other, std::size_t a, std::size_t b) {
  const auto in_other = [&](std::string_view cell) {
    return !cell.empty() && (cell == other[a] || cell == other[b]);
  };
  return in_other(one[a]) || in_other(one[b]);
}

std::size_t shared_values(Sample rows, std::size_t a, std::size_t b) {
  std::set<std::string_view> values;
  for (const SampleRow& row : rows) values.insert(row[a]);
  std::erase_if(values, is_sql_null);
  return static_cast<std::size_t>(std::count_if(
      rows.begin(), rows.end(), [&](const SampleRow& row) { return values.contains(row[b]); }));
}

std::size_t distinct_values(Sample rows, std::size_t column) {
  std::set<std::string_view> values;
  for (const SampleRow& row : rows) values.insert(row[column]);
  return values.size();
}

bool column_is(Sample rows, std::size_t column, bool (*test)(std::string_view)) {
  bool any = false;
  for (const SampleRow& row : rows) {
    if (row[column].empty()) continue;
    if (!test(row[column])) return false;
    any = true;
  }
  return any;
}

}  // namespace reach::input
