#include "table.hpp"

#include <iostream>
#include <nlohmann/json.hpp>

#include "name_text.hpp"

namespace reach::tool {

Format format_of(const CommandLine& line) {
  for (const auto& [flag, format] :
       {std::pair{"dot", Format::dot}, {"spreadsheet", Format::spreadsheet}}) {
    if (!line.has(flag)) continue;
    if (line.has("json")) line.refuse(std::string("choose one of --json and --") + flag);
    return format;
  }
  return line.has("json") ? Format::json : Format::text;
}

void print_count(std::uint64_t count, Format format) {
  std::cout << json_line(format == Format::json ? Json{{"count", count}} : Json(count)) << '\n';
}

Table::Table(const Index& index, Format format, const std::string& key,
             std::vector<std::string> columns, Header header)
    : index_(index),
      format_(format),
      columns_(std::move(columns)),
      header_due_(header == Header::yes && format != Format::json),
      json_(key) {}

std::string Table::text_of(Cell cell) const {
  if (const auto* const number = std::get_if<std::uint64_t>(&cell)) return std::to_string(*number);
  std::string name = index_.name(std::get<Vertex>(cell));
  if (format_ == Format::spreadsheet) name = as_spreadsheet_text(std::move(name));
  return columns_.size() == 1 ? as_line(std::move(name)) : as_field(std::move(name));
}

void Table::write_header() {
  for (const std::string& column : columns_) {
    std::cout << column << (&column == &columns_.back() ? '\n' : '\t');
  }
  header_due_ = false;
}

void Table::write_text(std::span<const Cell> row) {
  line_.clear();
  for (const Cell& cell : row) {
    line_ += text_of(cell);
    line_ += &cell == &row.back() ? '\n' : '\t';
  }
  std::cout << line_;
}

void Table::write_json(std::span<const Cell> row) {
  const auto value_of = [&](Cell cell) -> Json {
    if (const auto* const number = std::get_if<std::uint64_t>(&cell)) return *number;
    return json_name(index_.name(std::get<Vertex>(cell)));
  };
  if (row.size() == 1) return json_.add(value_of(row[0]));
  Json object;
  for (std::size_t i = 0; i < row.size(); ++i) object[columns_[i]] = value_of(row[i]);
  json_.add(object);
}

bool Table::add(std::initializer_list<Cell> row) {
  if (header_due_) write_header();
  if (format_ == Format::json) {
    write_json(row);
  } else {
    write_text(row);
  }
  return std::cout.good();
}

bool Table::add_edges(std::span<const Pair> edges) {
  for (const Pair edge : edges) add({edge.from, edge.to});
  return std::cout.good();
}

void Table::finish() {
  if (header_due_) write_header();
  if (format_ == Format::json) json_.finish();
}

}  // namespace reach::tool
