#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "format/file.hpp"
#include "os/file_descriptor.hpp"

namespace reach {

/// The text of a field that is padded with zeros.
template <std::size_t Size>
std::string_view text_of(const std::array<char, Size>& field) {
  const std::string_view text(field.data(), Size);
  return text.substr(0, text.find('\0'));
}

/// The header and the table of sections.
struct Frame {
  format::FirstPage first_page;  ///< As it is in the file.
  std::vector<format::Section> sections;
  std::vector<std::uint32_t> by_name;  ///< Places in `sections`, sorted by group and then by name.
  std::uint64_t sections_end;          ///< The end of the file, or where the last entries start.

  /// The section of that name, or null.
  [[nodiscard]] const format::Section* find(std::uint16_t group, std::string_view name) const;
};

/// The frame of an index of `size` bytes, whose sections then all lie inside the file. For any
/// other file, throws an Error that says what it is instead, or where it is damaged.
Frame read_frame(const File& file, std::uint64_t size);

bool has_possible_counts(const format::Header& header);

}  // namespace reach
