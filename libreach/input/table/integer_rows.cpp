#include "input/table/integer_rows.hpp"

#include <array>

#include "input/strings.hpp"
#include "input/swar.hpp"

namespace reach::input {
namespace {

/// How the rows are written. A copy stays in registers while edges are stored.
struct IntegerRowShape {
  char separator;
  std::size_t width;
  bool swapped;  ///< The first column is where an edge ends.
};

/// Up to eight digits, read at once (Lemire, "Number parsing at a gigabyte per second").
struct Digits {
  explicit Digits(const char* at) {
    std::uint64_t word = load_word(at) ^ each_byte('0');
    // A carry starts only in a byte that is no digit, and affects only later bytes.
    count = bytes_before(((word + each_byte(0x80 - 10)) | word) & each_byte(0x80));
    word = count == 0 ? 0 : word << (64 - 8 * count);
    word = (word * (1 + (10U << 8U)) >> 8U) & 0x00FF'00FF'00FF'00FF;
    word = (word * (1 + (100U << 16U)) >> 16U) & 0x0000'FFFF'0000'FFFF;
    value = word * (1 + (std::uint64_t{10000} << 32U)) >> 32U;
  }

  unsigned count;
  std::uint64_t value;
};

/// Reads an integer of up to 19 digits that has no leading zero. Stops after the 19th digit of a
/// longer integer.
[[gnu::always_inline]] inline bool take_integer(const char*& at, std::uint64_t& value) {
  static constexpr std::array<std::uint64_t, 9> powers{
      1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
  const Digits first(at);
  if (first.count == 0 || (*at == '0' && first.count > 1)) return false;
  value = first.value;
  at += first.count;
  if (first.count < 8) return true;
  const Digits second(at);
  value = value * powers[second.count] + second.value;
  at += second.count;
  for (int i = 0; i < 3 && is_digit(*at); ++i)
    value = value * 10 + static_cast<unsigned>(*at++ - '0');
  return true;
}

/// Whether each watched column has its usual value. `rest` follows the second integer of a row.
[[gnu::noinline]] bool has_usual_values(std::string_view rest, char separator,
                                        std::span<const WatchedColumn> watched) {
  const auto take_field = [&] {
    if (separator == blanks) return take_word(rest);
    rest.remove_prefix(std::min(rest.find(separator), rest.size() - 1) + 1);
    return trimmed(rest.substr(0, rest.find(separator)));
  };
  std::size_t column = 2;
  for (const WatchedColumn& next : watched) {
    for (; column < next.column; ++column) take_field();
    ++column;
    if (const std::string_view value = take_field(); !value.empty() && value != next.usual)
      return false;
  }
  return true;
}

/// Moves to the line feed, if the rest of the row has the right number of fields, and no quote,
/// comment or dictionary.
bool skip_other_fields(const char*& at, const IntegerRowShape& shape) {
  const bool by_blanks = shape.separator == blanks;
  while (!by_blanks && *at == ' ') ++at;
  if (*at != '\n' && *at != shape.separator && !(by_blanks && *at == '\t')) return false;
  std::size_t width = 2;
  for (; *at != '\n'; ++at) {
    if (*at == '"' || *at == '#' || *at == '{') return false;
    width += (by_blanks ? is_blank(at[-1]) && !is_blank(*at) : *at == shape.separator) ? 1 : 0;
  }
  return width == shape.width;
}

}  // namespace

bool suits_integer_rows(const Layout& layout) {
  return layout.from + layout.to == 1 && layout.filter.empty() && !layout.type &&
         !layout.dialect.arrows && !is_digit(layout.dialect.separator) &&
         layout.dialect.separator != '#';
}

Parsed parse_integer_rows(std::string_view lines, const Layout& layout,
                          std::span<const WatchedColumn> watched, std::span<IdEdge> edges) {
  const IntegerRowShape shape{layout.dialect.separator, layout.dialect.width, layout.from == 1};
  const char also = shape.separator == blanks ? '\t' : shape.separator;
  const char* const end = lines.data() + lines.size();
  const char* row = lines.data();
  std::string_view usual_rest;  // The end of the last row whose watched columns were checked.
  std::size_t rows = 0;
  for (; row < end && rows < edges.size(); ++rows) {
    const char* at = row;
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    while (*at == ' ') ++at;
    if (!take_integer(at, first) || (*at != shape.separator && *at != also)) break;
    for (++at; *at == ' ';) ++at;
    if (!take_integer(at, second)) break;
    if (*at != '\n' || shape.width != 2) {
      const char* const rest = at;
      if (!usual_rest.empty() && std::string_view(at, end).starts_with(usual_rest)) {
        at += usual_rest.size() - 1;
      } else if (!skip_other_fields(at, shape)) {
        break;
      } else if (!watched.empty()) {
        if (!has_usual_values({rest, at}, shape.separator, watched)) break;
        usual_rest = {rest, at + 1};
      }
    }
    edges[rows] = shape.swapped ? IdEdge{second, first} : IdEdge{first, second};
    row = at + 1;
  }
  return {static_cast<std::size_t>(row - lines.data()), rows};
}

}  // namespace reach::input
