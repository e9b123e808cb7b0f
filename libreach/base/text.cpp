#include "reach/text.hpp"

#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdio>

#include "base/fail.hpp"
#include "base/utf8.hpp"

namespace reach {
namespace {

/// Removes one printable character from the start of `text` and returns it. If there is none,
/// removes one byte and returns its escape sequence.
std::string take_printable(std::string_view& text) {
  const Utf8Character first = first_utf8(text);
  const bool control = first.code < 0x20 || (first.code >= 0x7F && first.code < 0xA0);
  const std::string_view taken = text.substr(0, control ? 1 : first.bytes);
  text.remove_prefix(taken.size());
  if (!control) return std::string(taken);
  constexpr std::string_view digits = "0123456789ABCDEF";
  const auto byte = static_cast<unsigned char>(taken[0]);
  return {'\\', 'x', digits[byte >> 4U], digits[byte & 15U]};
}

}  // namespace

std::uint64_t parse_size(std::string_view text) {
  double number = 0;
  const char* const end = text.data() + text.size();
  const auto [rest, error] = std::from_chars(text.data(), end, number, std::chars_format::fixed);
  std::string unit(rest, end);
  for (char& c : unit) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  if (const std::size_t power = std::string_view("KMGT").find(unit[0]); power < 4) {
    number = std::ldexp(number, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.substr(1) == "IB" ? 2 : 1);
  }
  if (error != std::errc() || !(unit.empty() || unit == "B") || !(number >= 0 && number < 0x1p63)) {
    fail(Error::Kind::argument, in_quotes(text), " is not a size; write it like 512M or 2G");
  }
  return static_cast<std::uint64_t>(number);
}

std::string format_size(std::uint64_t bytes) {
  if (bytes < 1024) return concat(bytes, " B");
  auto number = static_cast<double>(bytes) / 1024;
  const char* prefix = "KMGTPE";
  for (; number >= 1024; ++prefix) number /= 1024;
  std::array<char, 16> text{};
  std::snprintf(text.data(), text.size(), "%.1f %ciB", number, *prefix);
  return text.data();
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) result += take_printable(text);
  return result;
}

std::string in_quotes(std::string_view name) {
  constexpr std::size_t most_bytes = 100;
  std::string shown;
  while (!name.empty()) {
    const std::string next = take_printable(name);
    if (shown.size() + next.size() > most_bytes) return concat("'", shown, "...'");
    shown += next;
  }
  return concat("'", shown, "'");
}

}  // namespace reach
