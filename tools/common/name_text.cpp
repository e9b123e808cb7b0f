#include "tools/common/name_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "input/strings.hpp"
#include "os/building/terminal.hpp"
#include "reach/text.hpp"

namespace reach::tool {
namespace {

bool to_terminal() {
  static const bool terminal = is_terminal(StandardStream::output);
  return terminal;
}

/// The common case: a name that needs no quoting or escaping in any format.
bool is_plain(std::string_view name) {
  return std::all_of(name.begin(), name.end(),
                     [](unsigned char c) { return c > '%' && c != '\\' && c < 0x7F; });
}

/// Whether a spreadsheet might take `name` for a formula, a number, a date or a truth value.
bool may_be_converted(std::string_view name) {
  // These bytes start the UTF-8 of currency signs, the minus sign, and the full-width = + - @.
  if (name.find_first_of("\xC2\xE2\xEF") == 0) return true;
  if (input::is_ascii(name.front()) && !input::is_letter(name.front())) return true;
  const auto is = [&](std::string_view word) { return input::equal_ignoring_case(name, word); };
  if (is("true") || is("false")) return true;
  const auto starts = [&](std::string_view word) { return starts_in_any_case(name, word); };
  constexpr std::array months{"jan", "feb", "mar", "apr", "may", "jun",
                              "jul", "aug", "sep", "oct", "nov", "dec"};
  return input::is_digit(name.back()) && std::ranges::any_of(months, starts);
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
  // Readers trim blanks, drop a byte-order mark, take # and % for the start of a comment, and take
  // Ctrl-Z for the end of the file.
  if (name.find_first_of("\t\r\n\"#\x1A") == std::string::npos && name.front() != '%' &&
      name.front() != ' ' && name.back() != ' ' && !name.starts_with(byte_order_mark)) {
    return name;
  }
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string as_spreadsheet_text(std::string name) {
  return may_be_converted(name) ? '\'' + name : std::move(name);
}

bool starts_in_any_case(std::string_view text, std::string_view start) {
  return input::equal_ignoring_case(text.substr(0, start.size()), start);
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
