#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "input/table/layout.hpp"

namespace reach::input {

/// Watches a list of edges for signs that it means something else than was read, and warns of them.
class Doubts {
 public:
  Doubts(const Layout& layout, const InputOptions& options, Findings& findings);

  /// Rows of plain integers need not be shown.
  void see(std::uint64_t line, std::string_view from, std::string_view to) {
    if (from == first_from_ || from == first_to_ || to == first_from_ || to == first_to_) ++echoes_;
    if (has_odd_name_) return;
    see_name(line, from);
    see_name(line, to);
  }

  /// `fits_metis` says that the file's head reads as METIS too.
  void conclude(std::uint64_t rows, bool fits_metis);

 private:
  void see_name(std::uint64_t line, std::string_view name);
  void doubt_preamble();
  void doubt_kinds_of_ids();
  void doubt_counts(std::uint64_t rows, bool fits_metis);

  const Layout& layout_;
  const InputOptions& options_;
  Findings& findings_;
  std::string first_from_;  ///< The words of a first row that may or may not be a header.
  std::string first_to_;
  std::uint64_t echoes_ = 0;  ///< Edges that have one of those words.
  bool has_odd_name_ = false;
};

}  // namespace reach::input
