#pragma once

#include <string>
#include <vector>

#include "input/bytes/source.hpp"
#include "input/findings.hpp"

namespace reach::input {

/// Collects what a reader has to tell the user: how the file was read, warnings, and skipped lines.
class Reporter {
 public:
  Reporter(const InputFile& file, const InputOptions& options);

  [[nodiscard]] const InputFile& file() const { return file_; }

  /// Replaces the format's title in the description, for example to add the format's version.
  void set_title(std::string_view title) { title_ = title; }

  /// Adds a phrase to the description.
  template <class... Parts>
  void describe(const Parts&... parts) {
    phrases_.push_back(concat(parts...));
  }

  /// Says that the format has ids and labels, and that the ids name all vertices.
  void set_named_by_ids() { findings_.named_by_ids = true; }

  /// Throws if the options are strict.
  template <class... Parts>
  void warn(const Parts&... parts) {
    findings_.warn(concat(parts...));
  }
  [[nodiscard]] bool has_warnings() const { return !findings_.report.warnings.empty(); }

  void add_doubt(Doubt doubt) { findings_.doubts.push_back(std::move(doubt)); }

  /// Says that the file is an index, whose vertices can settle the doubts about other files.
  void set_index(std::shared_ptr<const Index> index) { findings_.index = std::move(index); }

  /// Throws, unless the options say to skip bad lines.
  void bad_line(std::uint64_t line, const std::string& cause);

  [[nodiscard]] FileFindings findings(std::string_view format, std::string_view title) const;

 private:
  const InputFile& file_;
  const InputOptions& options_;
  FileFindings findings_;
  std::string title_;
  std::vector<std::string> phrases_;
  std::string first_skipped_;
};

}  // namespace reach::input
