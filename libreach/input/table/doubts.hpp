#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "input/table/layout.hpp"

namespace reach::input {

/// How far a file reads as METIS too.
enum class MetisFit { no, so_far, wholly };

/// Watches a list of edges for signs that it means something else than was read, and warns of them.
class Doubts {
 public:
  Doubts(const Layout& layout, const InputOptions& options, Findings& findings);

  /// Whether `see` could note anything of the row, now or later. Most rows need not be shown.
  [[nodiscard]] bool would_note(std::string_view from, std::string_view to) const;

  void see(std::uint64_t line, std::string_view from, std::string_view to);

  /// `glued_comment` is as `Rows` gives it.
  void conclude(std::uint64_t rows, std::uint64_t glued_comment, MetisFit metis);

 private:
  [[nodiscard]] bool is_echo(std::string_view name) const {
    return !name.empty() && (name == first_from_ || name == first_to_);
  }

  void see_name(std::uint64_t line, std::string_view name);
  void doubt_marks();
  void doubt_preamble();
  void doubt_kinds_of_ids();
  void doubt_counts(std::uint64_t rows, MetisFit metis);

  const Layout& layout_;
  const InputOptions& options_;
  Findings& findings_;
  std::string first_from_;  ///< The words of a first row that may or may not be a header.
  std::string first_to_;
  std::uint64_t echoes_ = 0;  ///< Edges that have one of those words.
  bool has_odd_name_ = false;
  std::string hash_name_;  ///< The first name that starts with '#'.
};

}  // namespace reach::input
