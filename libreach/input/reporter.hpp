#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "input/bytes/source.hpp"
#include "reach/input.hpp"

namespace reach::input {

/// What a reader has to tell the user: how it read the file, its warnings, and what it skipped.
class Reporter {
 public:
  Reporter(const InputFile& file, const InputOptions& options) : file_(file), options_(options) {}

  [[nodiscard]] const InputFile& file() const { return file_; }

  /// Replaces the title of the format in the description, as with its version.
  void set_title(std::string_view title) { title_ = title; }

  /// Adds a phrase to the description.
  template <class... Parts>
  void describe(const Parts&... parts) {
    phrases_.push_back(concat(parts...));
  }

  /// Throws if the options are strict.
  template <class... Parts>
  void warn(const Parts&... parts) {
    add_warning(concat(parts...));
  }
  [[nodiscard]] bool has_warnings() const { return !warnings_.empty(); }

  /// Throws, unless the options say to skip bad lines.
  void bad_line(std::uint64_t line, const std::string& cause);

  [[nodiscard]] InputReport report(std::string_view format, std::string_view title) const;

 private:
  void add_warning(const std::string& text);

  const InputFile& file_;
  const InputOptions& options_;
  std::string title_;
  std::vector<std::string> phrases_;
  std::vector<std::string> warnings_;
  std::uint64_t skipped_ = 0;
  std::string first_skipped_;
};

}  // namespace reach::input
