#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "input/bytes/source.hpp"
#include "reach/input.hpp"

namespace reach::input {

/// What a reader has to tell the user: how it read the file, its doubts, and what it skipped.
class Findings {
 public:
  Findings(const Origin& origin, const InputOptions& options)
      : origin_(origin), options_(options) {}

  /// Adds a phrase to the description.
  template <class... Parts>
  void describe(const Parts&... parts) {
    phrases_.push_back(concat(parts...));
  }

  template <class... Parts>
  void warn(const Parts&... parts) {
    warnings_.push_back(concat(origin_.name, ": ", parts...));
  }

  /// Throws, unless the options say to skip bad lines.
  void bad_line(std::uint64_t line, const std::string& cause);

  [[nodiscard]] InputReport report(std::string_view format, std::string_view title) const;

 private:
  const Origin& origin_;
  const InputOptions& options_;
  std::vector<std::string> phrases_;
  std::vector<std::string> warnings_;
  std::uint64_t skipped_ = 0;
  std::string first_skipped_;
};

}  // namespace reach::input
