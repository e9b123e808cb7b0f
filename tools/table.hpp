// Answers on standard output, as text or as JSON, written while they are still being found.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "command_line.hpp"
#include "json.hpp"
#include "reach/index.hpp"

namespace reach::tool {

enum class Format : std::uint8_t { text, spreadsheet, json, dot };

/// From the flags `--json`, `--dot` and `--spreadsheet`, of which a command may declare any.
Format format_of(const CommandLine& line);

/// Prints a number alone, or as JSON.
void print_count(std::uint64_t count, Format format);

/// Rows of names and numbers. Nothing is written before the first row or `finish`, so an error that
/// comes at once leaves no half of a table.
///
/// As text, one column is a name a line, and more are tab-separated values. As JSON, one column is
/// an array of strings under `key`, and more are an array of objects.
class Table {
 public:
  using Cell = std::variant<Vertex, std::uint64_t>;
  enum class Header : bool { no, yes };

  Table(const Index& index, Format format, const std::string& key, std::vector<std::string> columns,
        Header header = Header::no);

  /// These return whether standard output still takes more.
  bool add(std::initializer_list<Cell> row);
  bool add_edges(std::span<const Pair> edges);

  void finish();

 private:
  [[nodiscard]] std::string text_of(Cell cell) const;
  void write_header();
  void write_text(std::span<const Cell> row);
  void write_json(std::span<const Cell> row);

  const Index& index_;
  Format format_;
  std::vector<std::string> columns_;
  bool header_due_;
  JsonList json_;
  std::string line_;
};

}  // namespace reach::tool
