// Answers on standard output, as text or as JSON, written while they are still being found.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "command_line.hpp"
#include "reach/index.hpp"

namespace reach::tool {

enum class Format : std::uint8_t { text, json, dot };

/// From the flags `--json` and `--dot`, of which a command may declare either.
Format format_of(const CommandLine& line);

/// A JSON object whose one member is an array, an element a line.
class JsonList {
 public:
  explicit JsonList(std::string key) : key_(std::move(key)) {}

  void add(const std::string& element);
  void finish() const;

 private:
  std::string key_;
  bool empty_ = true;
};

/// Rows of names and numbers. Nothing is written before the first row or `finish`, so an error that
/// comes at once leaves no half of a table.
///
/// As text, one column is a name a line, and more are tab-separated values. As JSON, one column is
/// an array of strings under `key`, and more are an array of objects.
class Table {
 public:
  using Cell = std::variant<Vertex, std::uint64_t>;
  enum class Header : bool { no, yes };

  Table(const Index& index, Format format, std::string key, std::vector<std::string> columns,
        Header header = Header::no);

  /// These return whether standard output still takes more.
  bool add(std::initializer_list<Cell> row);
  bool add_edges(std::span<const Pair> edges);

  void finish();

 private:
  [[nodiscard]] std::string text_of(Cell cell) const;
  void write_header();

  const Index& index_;
  Format format_;
  std::vector<std::string> columns_;
  bool header_due_;
  JsonList json_;
  std::string line_;
};

}  // namespace reach::tool
