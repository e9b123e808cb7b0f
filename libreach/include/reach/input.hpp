#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace reach {

/// How to read an edge file or a pair file. The defaults find everything from the file's content.
///
/// A column is given by its name in the header, or by its number from 1 up.
struct InputOptions {
  /// One of `input_formats()`. Empty means that the content decides.
  std::string format;

  /// The columns that hold the two ends of an edge: from, to.
  std::optional<std::pair<std::string, std::string>> columns;

  /// Whether the first row names the columns.
  std::optional<bool> header;

  /// What separates fields. A space stands for any run of spaces and tabs.
  std::optional<char> delimiter;

  /// Columns and values. A row counts if, in each column named here, it has one of the values.
  std::vector<std::pair<std::string, std::string>> where;

  /// Turn every edge round.
  bool reverse = false;

  /// Take every edge both ways.
  bool undirected = false;

  /// Go on after a row that cannot be read, and count it.
  bool skip_bad_lines = false;

  /// Whether `#` and `%` can start a comment in a list. If not, they are like any other character.
  bool comments = true;

  /// Whether `"` can quote a field of a list. If not, it is like any other character.
  bool quotes = true;

  /// What separates several vertices within one end of an edge; each of them gets the edge. In DOT,
  /// a line feed also stands for the escape `\n`.
  std::optional<char> split = std::nullopt;

  /// Texts that stand for no vertex, such as "NA". A row with one adds its other end, and no edge.
  std::vector<std::string> null = {};

  /// What names the vertices in a format that has both ids and labels. Unset, the labels do if
  /// every vertex has one of its own.
  enum class Names { ids, labels };
  std::optional<Names> names = std::nullopt;

  /// Refuse a file that would be read with a warning. A build then leaves the old index in place.
  bool strict = false;

  /// The column that holds each edge's relation, or in a graph file the attribute. An empty one is
  /// no relation. Formats that have relations of their own need none.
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
