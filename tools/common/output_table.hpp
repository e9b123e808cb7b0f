// Answers on standard output, as text or as JSON, written while they are still being found.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "reach/explore.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/json.hpp"

namespace reach::tool {

enum class OutputFormat : std::uint8_t { text, spreadsheet, json, dot };

/// From the flags `--json`, `--dot` and `--spreadsheet`, of which a command may declare any.
OutputFormat format_of(const CommandLine& line);

/// `--labels`, for a command that prints vertices.
void declare_labels(CommandLine& line);

/// Prints a number alone, or as JSON.
void print_count(std::uint64_t count, OutputFormat format);

/// Rows of names, numbers and strings. Nothing is written before the first row or `finish`, so an
/// early error leaves no partial table.
///
/// As text, one column is a name a line, and several columns are tab-separated values. As JSON, one
/// column is an array of strings under `key`, and several columns are an array of objects.
/// With `--labels`, each column of vertices gets a column of their labels, after all other columns.
class OutputTable {
 public:
  using Cell = std::variant<Vertex, std::uint64_t, std::string_view>;
  enum class Header : bool { no, yes };

  OutputTable(const Index& index, const CommandLine& line, const std::string& key,
              std::vector<std::string> columns, Header header = Header::no);

  /// Both functions return whether standard output still accepts data.
  bool add(std::initializer_list<Cell> row);
  template <class Row>
  bool add_all(std::span<const Row> rows) {
    for (const Row& row : rows) append(cells_of(row));
    return flush();
  }

  template <class Row>
  Receiver<Row> receiver() {
    return [this](std::span<const Row> rows) { return add_all(rows); };
  }

  void finish();

 private:
  /// A cache entry with a vertex's formatted name. In a long table of pairs, most names recur soon.
  struct Field {
    Vertex vertex{~0U};
    std::uint8_t size = 0;
    std::array<char, 59> text{};
  };

  static std::array<Cell, 1> cells_of(Vertex vertex) { return {vertex}; }
  static std::array<Cell, 2> cells_of(Pair row) { return {row.from, row.to}; }
  static std::array<Cell, 2> cells_of(VertexDistance row) { return {row.vertex, row.distance}; }
  static std::array<Cell, 3> cells_of(PairDistance row) { return {row.from, row.to, row.distance}; }
  static std::array<Cell, 4> cells_of(PairDistanceRange row) {
    return {row.from, row.to, row.distance, row.longest};
  }
  static std::array<Cell, 3> cells_of(RelatedEdge row) { return {row.from, row.to, row.relation}; }
  static std::array<Cell, 3> cells_of(VertexCounts row) {
    return {row.vertex, row.descendants, row.ancestors};
  }

  [[nodiscard]] std::string text_of(std::string name) const;
  void append(std::span<const Cell> row);
  void append_cells(std::span<const Cell> row);
  void append_header();
  void append_name(Vertex vertex);
  void append_text(std::span<const Cell> row);
  void write_json(std::span<const Cell> row);
  bool flush();

  const Index& index_;
  OutputFormat format_;
  std::vector<std::string> columns_;
  std::vector<std::size_t> labelled_columns_;
  bool header_due_;
  JsonList json_;
  std::string lines_;  ///< Not yet written.
  std::uint64_t rows_ = 0;
  std::vector<Field> recent_;
};

}  // namespace reach::tool
