#include "table.hpp"

#include <iostream>

#include "name_text.hpp"

namespace reach::tool {

Format format_of(const CommandLine& line) {
  if (line.has("json") && line.has("dot")) line.refuse("choose one of --json and --dot");
  if (line.has("dot")) return Format::dot;
  return line.has("json") ? Format::json : Format::text;
}

void JsonList::add(const std::string& element) {
  if (empty_) std::cout << "{\"" << key_ << "\": [";
  std::cout << (empty_ ? "\n  " : ",\n  ") << element;
  empty_ = false;
}

void JsonList::finish() const { std::cout << (empty_ ? "{\"" + key_ + "\": []}\n" : "\n]}\n"); }

Table::Table(const Index& index, Format format, std::string key, std::vector<std::string> columns,
             Header header)
    : index_(index),
      format_(format),
      columns_(std::move(columns)),
      header_due_(header == Header::yes && format == Format::text),
      json_(std::move(key)) {}

std::string Table::text_of(Cell cell) const {
  if (const auto* const number = std::get_if<std::uint64_t>(&cell)) return std::to_string(*number);
  std::string name = index_.name(std::get<Vertex>(cell));
  if (format_ == Format::json) return as_json(name);
  return columns_.size() == 1 ? as_line(std::move(name)) : as_field(std::move(name));
}

void Table::write_header() {
  for (const std::string& column : columns_) {
    std::cout << column << (&column == &columns_.back() ? '\n' : '\t');
  }
  header_due_ = false;
}

bool Table::add(std::initializer_list<Cell> row) {
  if (header_due_) write_header();
  const bool object = format_ == Format::json && columns_.size() > 1;
  line_.clear();
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (object) {
      line_.append(i == 0 ? "{\"" : ", \"").append(columns_[i]).append("\": ");
    } else if (i > 0) {
      line_ += '\t';
    }
    line_ += text_of(row.begin()[i]);
  }
  if (object) line_ += '}';
  if (format_ == Format::json) {
    json_.add(line_);
  } else {
    std::cout << (line_ += '\n');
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
