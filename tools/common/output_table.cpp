#include "tools/common/output_table.hpp"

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
                         const std::vector<std::string>& columns, Header header)
    : index_(index),
      format_(format_of(line)),
      row_cells_(columns.size()),
      header_due_(header == Header::yes && format_ != OutputFormat::json),
      json_(key) {
  using enum Column::Kind;
  std::vector<Column> labels;
  for (std::size_t place = 0; place < columns.size(); ++place) {
    const std::string& name = columns[place];
    if (input::is_one_of(name, "vertex source target component")) {
      columns_.push_back({name, vertex, place});
      labels.push_back({name == "vertex" ? "label" : name + "_label", label, place});
    } else if (name == "relation") {
      columns_.push_back({name, relation, place});
      relations_ = relations(index);
    } else if (!name.empty()) {
      columns_.push_back({name, number, place});
    }
  }
  if (line.has("labels")) columns_.insert(columns_.end(), labels.begin(), labels.end());
}

std::string OutputTable::text_of(Column::Kind kind, std::uint32_t cell) const {
  if (kind == Column::Kind::vertex) return index_.name(Vertex{cell});
  if (kind == Column::Kind::label) return index_.label(Vertex{cell}).value_or("");
  return std::string(cell == REACH_NONE ? "" : relations_.at(cell));
}

std::string OutputTable::field_of(Column::Kind kind, std::uint32_t cell) const {
  std::string text = text_of(kind, cell);
  if (text.empty()) return text;
  if (format_ == OutputFormat::spreadsheet) text = as_spreadsheet_text(std::move(text));
  return columns_.size() == 1 ? as_line(std::move(text)) : as_field(std::move(text));
}

void OutputTable::append_header() {
  lines_ += joined(columns_, "\t", &Column::name) + '\n';
  header_due_ = false;
}

void OutputTable::append_name(std::uint32_t vertex) {
  Field& field = recent_[vertex % recent_fields];
  if (field.vertex == vertex) {
    lines_.append(field.text.data(), field.size);
    return;
  }
  const std::string text = field_of(Column::Kind::vertex, vertex);
  lines_ += text;
  if (text.size() > field.text.size()) return;
  field.vertex = vertex;
  field.size = static_cast<std::uint8_t>(text.copy(field.text.data(), text.size()));
}

void OutputTable::append_text(RowCells row) {
  if (header_due_) append_header();
  if (++rows_ == recent_fields && row.size() > 1 && columns_[1].kind == Column::Kind::vertex) {
    recent_.resize(recent_fields);
  }
  for (const Column& column : columns_) {
    const std::uint32_t cell = row[column.place];
    if (column.kind == Column::Kind::number) {
      lines_ += std::to_string(cell);
    } else if (column.kind == Column::Kind::vertex && !recent_.empty()) {
      append_name(cell);
    } else {
      lines_ += field_of(column.kind, cell);
    }
    lines_ += &column == &columns_.back() ? '\n' : '\t';
  }
  if (lines_.size() > most_unwritten_bytes) flush();
}

void OutputTable::write_json(RowCells row) {
  const auto value_of = [&](const Column& column) -> Json {
    if (column.kind == Column::Kind::number) return row[column.place];
    const std::string text = text_of(column.kind, row[column.place]);
    return text.empty() ? Json() : Json(json_name(text));
  };
  if (columns_.size() == 1) return json_.add(value_of(columns_[0]));
  Json object;
  for (const Column& column : columns_) object[column.name] = value_of(column);
  json_.add(object);
}

bool OutputTable::flush() {
  std::cout.write(lines_.data(), std::ssize(lines_));
  lines_.clear();
  return std::cout.good();
}

bool OutputTable::add(RowCells cells) {
  for (; !cells.empty(); cells = cells.subspan(row_cells_)) {
    const RowCells row = cells.first(row_cells_);
    format_ == OutputFormat::json ? write_json(row) : append_text(row);
  }
  return flush();
}

void OutputTable::finish() {
  if (header_due_) append_header();
  flush();
  if (format_ == OutputFormat::json) json_.finish();
}

}  // namespace reach::tool
