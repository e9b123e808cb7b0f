// Sizes and names as people type and read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "reach/error.hpp"

namespace reach {

/// Reads "512M", "1.5G", "2GiB" or "4096" as bytes. Units are powers of 1024, in either case.
std::uint64_t parse_size(std::string_view text);

/// Writes bytes as "312 B" or "1.5 GiB".
std::string format_size(std::uint64_t bytes);

/// `text` made safe for a terminal: control characters and bytes that are not UTF-8 become `\xNN`.
std::string printable(std::string_view text);

/// A name as a message shows it: printable, in single quotes, and cut off with "..." where it would
/// take more than 100 bytes.
std::string in_quotes(std::string_view name);

}  // namespace reach
