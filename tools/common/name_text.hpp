// Vertex names as the commands write them. A name may hold any bytes, and must not be interpreted
// as a terminal escape, another line, another column, or a comment.
#pragma once

#include <string>
#include <string_view>

namespace reach::tool {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The name for a line of its own on standard output. It is unchanged, unless the output is a
/// terminal or the name has a line break: then it is made `printable`.
std::string as_line(std::string name);

/// For a column of tab-separated values on standard output: in CSV's quotes where a reader would
/// need them, and `printable` on a terminal.
std::string as_field(std::string name);

/// Puts an apostrophe before a name that a spreadsheet might not keep as text: a name that does not
/// start with a letter, is TRUE or FALSE, or looks like a date, as SEPT1 does.
std::string as_spreadsheet_text(std::string name);

/// The inverse of `printable`.
std::string unescaped(std::string_view text);

constexpr char ascii_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c; }

/// Whether `text` starts with `start`, whatever the case of their ASCII letters.
bool starts_in_any_case(std::string_view text, std::string_view start);

}  // namespace reach::tool
