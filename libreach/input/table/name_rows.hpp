// Plain rows of any names: those that mean the same whatever stands above them.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "input/table/doubts.hpp"
#include "input/table/rows.hpp"
#include "input/table/run.hpp"

namespace reach::input {

/// A row's ends as places in the text, which may move before they are used.
struct NameRow {
  std::uint32_t from_start;
  std::uint32_t from_bytes;
  std::uint32_t to_start;
  std::uint32_t to_bytes : 24;
  bool dropped : 1;
  bool undirected : 1;
  bool doubtful : 1;  ///< `Doubts` should see it.

  [[nodiscard]] std::string_view from(std::string_view lines) const {
    return lines.substr(from_start, from_bytes);
  }
  [[nodiscard]] std::string_view to(std::string_view lines) const {
    return lines.substr(to_start, to_bytes);
  }
};

static_assert(Text::longest_line < 1U << 24U);

/// Parses the plain rows that `lines` start with, as far as `rows` has room. Any number of threads
/// may do so at once, each with its own `fields`.
Run parse_name_rows(std::string_view lines, const Layout& layout, const Doubts& doubts,
                    Fields& fields, std::span<NameRow> rows);

}  // namespace reach::input
