#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "format/file.hpp"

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
  std::vector<std::uint32_t> by_name;  ///< Indexes of `sections`, sorted by group and then by name.
  std::uint64_t sections_end;  ///< The file's end, or the start of the table's last entries.

  /// The section of that name, or null.
  [[nodiscard]] const format::Section* find(std::uint16_t group, std::string_view name) const;
};

/// The bytes that a frame is read from: a file, or a caller's memory.
struct FrameSource {
  std::string name;
  std::uint64_t size;
  std::function<void(std::uint64_t offset, std::span<std::byte> bytes)> read_at;
};

/// Reads the frame of an index, and checks that its sections lie inside the file.
/// For any other file, throws an Error that says what kind of file it is, or where it is damaged.
Frame read_frame(const FrameSource& file);

/// Sixteen hexadecimal digits.
std::string checksum_text(std::uint64_t checksum);

bool has_possible_counts(const format::Header& header);

}  // namespace reach
