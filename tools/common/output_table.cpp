#include "tools/common/output_table.hpp"

#include <charconv>
#include <iostream>
#include <nlohmann/json.hpp>

#include "base/fail.hpp"
#include "input/strings.hpp"
#include "tools/common/name_text.hpp"

namespace reach::tool {
namespace {

constexpr std::size_t recent_fields = 16384;
constexpr std::size_t most_unwritten_bytes = 65536;

}  // namespace

OutputFormat format_of(const CommandLine& line) {
  for (const auto& [flag, format] :
       {std::pair{"dot", OutputFormat::dot}, {"spreadsheet", OutputFormat::spreadsheet}}) {
    if (!line.has(flag)) continue;
    if (line.has("json")) line.refuse(std::string("choose one of --json and --") + flag);
    return format;
  }
  return line.has("json") ? OutputFormat::json : OutputFormat::text;
}

void declare_labels(CommandLine& line) { line.flag("labels", "show the label of each vertex too"); }

void print_count(std::uint64_t count, OutputFormat format) {
  std::cout << json_line(format == OutputFormat::json ? Json{{"count", count}} : Json(count))
            << '\n';
}

OutputTable::OutputTable(const Index& index, const CommandLine& line, const std::string& key,
                         std::vector<std::string> columns, Header header)
    : index_(index),
      format_(format_of(line)),
      columns_(std::move(columns)),
      header_due_(header == Header::yes && format_ != OutputFormat::json),
      json_(key) {
  if (!line.has("labels")) return;
  for (std::size_t i = 0, count = columns_.size(); i < count; ++i) {
    if (!input::is_one_of(columns_[i], "vertex source target component")) continue;
    labelled_columns_.push_back(i);
    columns_.push_back(columns_[i] == "vertex" ? "label" : columns_[i] + "_label");
  }
}

std::string OutputTable::text_of(std::string name) const {
  if (format_ == OutputFormat::spreadsheet) name = as_spreadsheet_text(std::move(name));
  return columns_.size() == 1 ? as_line(std::move(name)) : as_field(std::move(name));
}

void OutputTable::append_header() {
  lines_ += joined(columns_, "\t") + '\n';
  header_due_ = false;
}

void OutputTable::append_name(Vertex vertex) {
  if (recent_.empty()) {
    lines_ += text_of(index_.name(vertex));
    return;
  }
  Field& field = recent_[static_cast<std::uint32_t>(vertex) % recent_fields];
  if (field.vertex == vertex) {
    lines_.append(field.text.data(), field.size);
    return;
  }
  const std::string text = text_of(index_.name(vertex));
  lines_ += text;
  if (text.size() > field.text.size()) return;
  field.vertex = vertex;
  field.size = static_cast<std::uint8_t>(text.copy(field.text.data(), text.size()));
}

void OutputTable::append_text(std::span<const Cell> row) {
  if (++rows_ == recent_fields && row.size() > 1 && std::holds_alternative<Vertex>(row[1])) {
    recent_.resize(recent_fields);
  }
  for (const Cell& cell : row) {
    if (const auto* const number = std::get_if<std::uint64_t>(&cell)) {
      std::array<char, 20> digits{};
      const char* const end =
          std::to_chars(digits.data(), digits.data() + digits.size(), *number).ptr;
      lines_.append(digits.data(), end - digits.data());
    } else if (const auto* const text = std::get_if<std::string_view>(&cell)) {
      if (!text->empty()) lines_ += text_of(std::string(*text));
    } else {
      append_name(std::get<Vertex>(cell));
    }
    lines_ += &cell == &row.back() ? '\n' : '\t';
  }
}

void OutputTable::write_json(std::span<const Cell> row) {
  const auto value_of = [&](Cell cell) -> Json {
    if (const auto* const number = std::get_if<std::uint64_t>(&cell)) return *number;
    if (const auto* const text = std::get_if<std::string_view>(&cell)) {
      return text->empty() ? Json() : Json(json_name(*text));
    }
    return json_name(index_.name(std::get<Vertex>(cell)));
  };
  if (row.size() == 1) return json_.add(value_of(row[0]));
  Json object;
  for (std::size_t i = 0; i < row.size(); ++i) object[columns_[i]] = value_of(row[i]);
  json_.add(object);
}

void OutputTable::append(std::span<const Cell> row) {
  if (labelled_columns_.empty()) return append_cells(row);
  std::vector<std::string> labels;
  labels.reserve(labelled_columns_.size());
  for (const std::size_t column : labelled_columns_) {
    labels.push_back(index_.label(std::get<Vertex>(row[column])).value_or(""));
  }
  std::vector<Cell> cells(row.begin(), row.end());
  cells.insert(cells.end(), labels.begin(), labels.end());
  append_cells(cells);
}

void OutputTable::append_cells(std::span<const Cell> row) {
  if (format_ == OutputFormat::json) return write_json(row);
  if (header_due_) append_header();
  append_text(row);
  if (lines_.size() > most_unwritten_bytes) flush();
}

bool OutputTable::flush() {
  std::cout << lines_;
  lines_.clear();
  return std::cout.good();
}

bool OutputTable::add(std::initializer_list<Cell> row) {
  append(row);
  return flush();
}

void OutputTable::finish() {
  if (header_due_) append_header();
  flush();
  if (format_ == OutputFormat::json) json_.finish();
}

}  // namespace reach::tool
