// The benchmark's files: lines of small integers.
#pragma once

#include <cstdint>
#include <fstream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph.hpp"

namespace reach::bench {

/// Reads the integers of each line that has any. Colons count as blanks, and # ends a line.
class NumberLines {
 public:
  explicit NumberLines(const std::string& path);

  /// Passes over the next line if it starts as `word` does, which must not be with a digit.
  bool skip(std::string_view word);

  /// Null at the end. The numbers last until the next call.
  const std::vector<Id>* next();

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  std::string path_;
  std::ifstream file_;
  std::string line_;
  std::uint64_t line_number_ = 0;
  std::vector<Id> numbers_;
};

/// Writes text fast enough to feed a pipe with a billion edges. The path "-" is standard output.
class TextWriter {
 public:
  explicit TextWriter(const std::string& path);

  TextWriter& operator<<(std::string_view text);
  TextWriter& operator<<(Id number);

  /// Must follow the last write.
  void flush();

 private:
  std::string path_;
  std::ofstream file_;
  std::vector<char> block_ = std::vector<char>(1U << 16U);
  std::size_t used_ = 0;
};

/// A pair and its true answer: a line of a pair file.
struct Question {
  Id from;
  Id to;
  bool answer;
};

std::vector<Question> read_questions(const std::string& path);
void write_questions(const std::string& path, std::span<const Question> questions);

/// The lines of a file, which must have one.
std::vector<std::string> read_names(const std::string& path);

}  // namespace reach::bench
