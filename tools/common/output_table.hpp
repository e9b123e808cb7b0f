// Answers on standard output, as text or as JSON, written while they are still being found.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "api/listing_table.hpp"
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

/// Prints the rows of a Listing, or other rows whose columns are named as a Listing's are. Nothing
/// is written before the first row or `finish`, so an early error leaves no partial table.
///
/// As text, one column is a name a line, and several columns are tab-separated values. As JSON, one
/// column is an array of strings under `key`, and several columns are an array of objects.
/// With `--labels`, each column of vertices gets a column of their labels, after all other columns.
class OutputTable {
 public:
  enum class Header : bool { no, yes };

  /// A column with an empty name is not printed.
  OutputTable(const Index& index, const CommandLine& line, const std::string& key,
              const std::vector<std::string>& columns, Header header = Header::no);

  /// Takes whole rows, and returns whether standard output still accepts data.
  bool add(RowCells cells);

  void finish();

 private:
  struct Column {
    enum class Kind : std::uint8_t { number, vertex, label, relation };

    std::string name;
    Kind kind;
    std::size_t place;  ///< Of its cell in a row.
  };

  /// A cache entry with a vertex's formatted name. In a long table of pairs, most names recur soon.
  struct Field {
    std::uint32_t vertex = REACH_NONE;
    std::uint8_t size = 0;
    std::array<char, 59> text{};
  };

  /// Empty for no label, and for no relation.
  [[nodiscard]] std::string text_of(Column::Kind kind, std::uint32_t cell) const;
  [[nodiscard]] std::string field_of(Column::Kind kind, std::uint32_t cell) const;
  void append_header();
  void append_name(std::uint32_t vertex);
  void append_text(RowCells row);
  void write_json(RowCells row);
  bool flush();

  const Index& index_;
  OutputFormat format_;
  std::size_t row_cells_;
  std::vector<Column> columns_;
  std::vector<std::string_view> relations_;
  bool header_due_;
  JsonList json_;
  std::string lines_;  ///< Not yet written.
  std::uint64_t rows_ = 0;
  std::vector<Field> recent_;
};

}  // namespace reach::tool
