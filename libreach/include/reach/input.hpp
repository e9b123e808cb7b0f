#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace reach {

/// How to read an edge file or a pair file. By default, everything is detected from the file's
/// content.
///
/// A column is given by its name in the header, or by its number, counting from 1.
struct InputOptions {
  /// One of `input_formats()`. Empty means that the content decides.
  std::string format;

  /// The columns that hold the two ends of an edge: from, to.
  std::optional<std::pair<std::string, std::string>> columns;

  /// Whether the first row names the columns.
  std::optional<bool> header;

  /// What separates fields. A space stands for any run of spaces and tabs.
  std::optional<char> delimiter;

  /// Pairs of a column and a value. A row is kept if, in each column named here, it has one of the
  /// values given for that column.
  std::vector<std::pair<std::string, std::string>> where;

  /// Reverse every edge.
  bool reverse = false;

  /// Add every edge in both directions.
  bool undirected = false;

  /// Skip and count the rows that cannot be read.
  bool skip_bad_lines = false;

  /// Whether `#` and `%` can start a comment in an edge list or an adjacency list.
  bool comments = true;

  /// Whether `"` can quote a field in an edge list or an adjacency list.
  bool quotes = true;

  /// The character that separates several vertices within one end of an edge; each of the vertices
  /// gets the edge. In DOT, a line feed also stands for the escape `\n`.
  std::optional<char> split = std::nullopt;

  /// Values that mean "no vertex", such as "NA". If one end of a row is such a value, the other end
  /// is added as a vertex, with no edge.
  std::vector<std::string> null = {};

  /// What names the vertices in a format that has both ids and labels. By default the labels are
  /// used if every vertex has a distinct label.
  enum class Names { ids, labels };
  std::optional<Names> names = std::nullopt;

  /// Refuse a file that would be read with a warning. A build then leaves the old index in place.
  bool strict = false;

  /// The column, or in a graph file the attribute, that holds each edge's relation. An empty value
  /// means no relation. Formats that have relations of their own do not need this option.
  std::optional<std::string> relation = std::nullopt;

  /// The file's character encoding, by a name that iconv knows, such as "windows-1251".
  std::optional<std::string> encoding = std::nullopt;

  /// Whether the relations that an ontology marks as metadata tags make edges too.
  bool keep_metadata = false;
};

/// How a file was read. The description and the warnings are safe to print.
struct InputReport {
  std::string file;
  std::string format;       ///< One of `input_formats()`.
  std::string description;  ///< For people: the format, the separator, the header, the columns.
  std::vector<std::string> warnings;
  std::uint64_t skipped_lines = 0;
};

/// The values of `InputOptions::format`. Part of reach::builder.
std::vector<std::string> input_formats();

}  // namespace reach
