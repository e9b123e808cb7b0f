#include "name_text.hpp"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "os/terminal.hpp"
#include "reach/text.hpp"

namespace reach::tool {
namespace {

bool to_terminal() {
  static const bool terminal = is_terminal(StandardStream::output);
  return terminal;
}

/// The common case, which no format needs to touch.
bool is_plain(std::string_view name) {
  return std::all_of(name.begin(), name.end(),
                     [](unsigned char c) { return c > '%' && c != '\\' && c < 0x7F; });
}

}  // namespace

std::string as_line(std::string name) {
  if (is_plain(name)) return name;
  if (to_terminal() || name.find_first_of("\r\n") != std::string::npos) return printable(name);
  return name;
}

std::string as_field(std::string name) {
  if (is_plain(name)) return name;
  if (to_terminal()) return printable(name);
  // Readers trim blanks, drop a byte-order mark, and take # and % for the start of a comment.
  if (name.find_first_of("\t\r\n\"#") == std::string::npos && name.front() != '%' &&
      name.front() != ' ' && name.back() != ' ' && !name.starts_with(byte_order_mark)) {
    return name;
  }
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string as_json(const std::string& name) {
  if (is_plain(name)) return '"' + name + '"';
  const std::string safe = printable(name);
  try {
    // JSON lets some control characters pass that a terminal would obey.
    return nlohmann::json(name).dump(-1, ' ', /*ensure_ascii=*/safe != name);
  } catch (const nlohmann::json::type_error&) {
    return nlohmann::json(safe).dump();
  }
}

std::string unescaped(std::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    unsigned char byte = 0;
    const bool escape = text.size() >= 4 && text.starts_with("\\x") &&
                        std::from_chars(&text[2], &text[3] + 1, byte, 16).ptr == &text[3] + 1;
    bytes += escape ? static_cast<char>(byte) : text.front();
    text.remove_prefix(escape ? 4 : 1);
  }
  return bytes;
}

}  // namespace reach::tool
