// Vertex names as the commands write them. A name is any bytes, and must not become anything else:
// not a terminal's escape, another line, another column, or a comment.
#pragma once

#include <string>
#include <string_view>

namespace reach::tool {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// For a line of its own on standard output. Exact, unless that is a terminal or the name has a
/// line break: then it is made `printable`.
std::string as_line(std::string name);

/// For a column of tab-separated values on standard output: in CSV's quotes where a reader would
/// need them, and `printable` on a terminal.
std::string as_field(std::string name);

/// A JSON string. JSON cannot hold bytes that are not UTF-8; such a name is made `printable`.
std::string as_json(const std::string& name);

/// The inverse of `printable`.
std::string unescaped(std::string_view text);

}  // namespace reach::tool
