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
