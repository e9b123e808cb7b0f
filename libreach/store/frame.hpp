#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "format/file.hpp"
#include "os/file.hpp"

namespace reach {

/// The text of a field that is padded with zeros.
template <std::size_t Size>
std::string_view text_of(const std::array<char, Size>& field) {
  const std::string_view text(field.data(), Size);
  return text.substr(0, text.find('\0'));
}

/// The first page of an index of `size` bytes, whose sections then all lie inside the file. For any
/// other file, throws an Error that says what it is instead, or where it is damaged.
format::Front read_front(const File& file, std::uint64_t size);

}  // namespace reach
