// Reading small files, and seeing what came out.
#pragma once

#include <cstddef>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "reach/input.hpp"

namespace reach::test {

struct Reading {
  std::vector<std::string> edges;      ///< Each as "from>to", in order.
  std::vector<std::string> relations;  ///< Of those edges that have one.
  std::set<std::string> vertices;
  InputReport report;
  std::string error;  ///< Empty unless the file was refused.

  /// The edges with spaces between, or the error.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string warnings() const;
};

struct Setting {
  std::size_t bytes = std::size_t{24} << 20U;
  unsigned threads = 2;
};

Reading read_file(const std::filesystem::path& path, const InputOptions& options = {},
                  Setting setting = {});

Reading read(std::string_view content, const InputOptions& options = {},
             const std::string& name = "input", Setting setting = {});

/// Checks that the file is refused, with each of `parts` in the message.
void check_refused(const Reading& reading, const std::vector<std::string>& parts);

/// Checks that the file gives these edges, and no warning.
void check_reads(std::string_view content, std::string_view edges, const InputOptions& options = {},
                 const std::string& name = "input");

/// Checks that the file gives these edges and a warning with the `advice`, and that it is refused
/// if the options are strict.
void check_warns(std::string_view content, std::string_view edges, const std::string& advice,
                 InputOptions options = {});

/// The default options, but for one member.
template <class Member>
InputOptions with(Member InputOptions::*member, std::type_identity_t<Member> value) {
  InputOptions options;
  options.*member = std::move(value);
  return options;
}

inline InputOptions by_labels() { return with(&InputOptions::names, InputOptions::Names::labels); }

InputOptions as_format(const std::string& format);

/// A seed of the fuzzer, each of which uses most of what its format has.
std::string seed(const std::string& name);

std::string repeated(std::string_view text, std::size_t count);

/// `content` after a line of bash has turned standard input to standard output.
std::string filtered(std::string_view content, const std::string& command);

}  // namespace reach::test
