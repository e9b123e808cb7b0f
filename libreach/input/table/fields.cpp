#include "input/table/fields.hpp"

#include <cstdint>
#include <cstring>
#include <string>

#include "input/strings.hpp"
#include "input/swar.hpp"
#include "reach/text.hpp"

namespace reach::input {
namespace {

constexpr bool ends_word(char c) { return is_blank(c) || c == '\n'; }

/// The first byte from `at` on that could end a field: the separator, or any byte up to '#'. Tests
/// sixteen bytes at a time.
const char* next_stop(const char* at, const char* end, char separator) {
  for (; end - at >= 16; at += 16) {
    const ByteVector bytes = load_vector(at);
    const unsigned stop = first_true((bytes <= each_lane('#')) | (bytes == each_lane(separator)));
    if (stop < 16) return at + stop;
  }
  while (*at != separator && static_cast<unsigned char>(*at) > '#') ++at;
  return at;
}

const char* skip_padding(const char* at, char separator) {
  while (*at == ' ' || (*at == '\t' && separator != '\t')) ++at;
  return at;
}

const char* line_end(const char* at, const char* end) {
  return static_cast<const char*>(std::memchr(at, '\n', static_cast<std::size_t>(end - at)));
}

/// networkx ends a row with a dictionary of attributes, without quotes.
bool starts_dictionary(const char* at, const char* end, const Dialect& dialect) {
  return *at == '{' && (dialect.width == 0 || dialect.width == 3) && dialect.separator != '\t' &&
         trimmed({at, line_end(at, end)}).ends_with('}');
}

/// "(2 rows)" from psql; "2 rows in set (0.00 sec)" or "Empty set (0.00 sec)" from mysql.
bool is_row_count(std::string_view line) {
  if (!line.ends_with(')')) return false;
  if (line.starts_with("Empty set (")) return line.ends_with(" sec)");
  line.remove_prefix(line.starts_with('(') ? 1 : 0);
  return all_digits(take_word(line)) &&
         (line == " row)" || line == " rows)" || line.starts_with(" row in set") ||
          line.starts_with(" rows in set"));
}

}  // namespace

bool is_rule(std::string_view line) {
  return line.find_first_not_of("-+|: \t") == std::string_view::npos && contains(line, "--");
}

bool is_padded(std::string_view line, const Dialect& dialect) {
  const std::size_t at = line.find(dialect.separator);
  return at < line.size() - 1 && line[at + 1] == ' ';
}

std::string separator_name(const Dialect& dialect) {
  if (dialect.arrows) return "arrows";
  switch (dialect.separator) {
    case blanks:
      return "blanks";
    case '\t':
      return "tabs";
    case ',':
      return "commas";
    case ';':
      return "semicolons";
    case '|':
      return "pipes";
    default:
      return in_quotes({&dialect.separator, 1});
  }
}

Fields::Status Fields::split(std::string_view lines, Dialect& dialect) {
  values_.clear();
  if (!unquoted_.empty()) unquoted_.clear();
  line_feeds_ = 1;
  has_bare_tab_ = cut_by_comment_ = false;
  const char* const first = skip_padding(lines.data(), dialect.separator);
  Status status = Status::comment;
  if (*first == '#' && dialect.comments) {
    dialect.percent_comments = false;
  } else if (*first != '%' || !dialect.comments || !dialect.percent_comments ||
             !(ends_word(first[1]) || first[1] == '%')) {
    status = split_row(lines, dialect);
  }
  if (status != Status::row) {
    bytes_ = lines.find('\n') + 1;
    line_feeds_ = 1;
    return status;
  }
  const auto filled = [](std::string_view value) { return !value.empty(); };
  if (std::none_of(values_.begin(), values_.end(), filled)) return Status::nothing;
  const std::string_view line = lines.substr(0, bytes_ - 1);
  const bool is_fence = values_.size() == 1 && line.starts_with("```");  // Markdown's.
  return is_fence || is_row_count(line) || (dialect.has_rules && is_rule(line)) ? Status::nothing
                                                                                : Status::row;
}

bool Fields::split_simple(std::string_view lines, const Dialect& dialect) {
  const char separator = dialect.separator;
  const bool is_usual = separator == '\t' || separator == ',' || separator == blanks ||
                        separator == ';' || separator == '|';
  // A comment may start with '%', and a rule with '-', '+' or ':'.
  const char first = lines[0];
  if (!is_usual || dialect.arrows || first == '%' || first == '-' || first == '+' || first == ':') {
    return false;
  }
  values_.clear();
  const char* at = lines.data();
  while (true) {
    const char* const start = at;
    for (unsigned stop = 16; stop == 16; at += stop) {
      const ByteVector bytes = load_vector(at);
      stop = first_true((bytes <= each_lane('#')) | (bytes == each_lane(',')) |
                        (bytes == each_lane(';')) | (bytes == each_lane('|')));
    }
    if (at == start || *start == '{' || values_.size() == most) return false;
    values_.emplace_back(start, static_cast<std::size_t>(at - start));
    if (*at == '\n') break;
    if (*at != separator && (*at != '\t' || separator != blanks)) return false;
    ++at;
  }
  if (!unquoted_.empty()) unquoted_.clear();
  bytes_ = static_cast<std::size_t>(at + 1 - lines.data());
  line_feeds_ = 1;
  has_bare_tab_ = cut_by_comment_ = false;
  return at[-1] != ')' || !is_row_count({lines.data(), at});
}

Fields::Status Fields::split_row(std::string_view lines, const Dialect& dialect) {
  const char* const end = lines.data() + lines.size();
  const char* at = lines.data() + (dialect.has_border && lines[0] == '|' ? 1 : 0);
  for (;; ++at) {
    at = skip_padding(at, dialect.separator);
    if (*at == '\n' && dialect.separator == blanks) break;
    if (values_.size() == most) return Status::too_wide;
    if (*at == '#' && starts_comment(at, dialect)) break;
    if (*at == '"' && dialect.quotes) {
      if (const Status status = take_quoted(at, end, dialect); status != Status::row) return status;
    } else if (values_.size() == 2 && starts_dictionary(at, end, dialect)) {
      values_.push_back(trimmed({at, line_end(at, end)}));
      break;
    } else {
      at = take_plain(at, end, dialect);
    }
    if (*at == '\n' || (*at == '#' && dialect.separator != '#')) break;
  }
  if (*at != '\n') at = line_end(at, end);
  bytes_ = static_cast<std::size_t>(at + 1 - lines.data());
  return Status::row;
}

/// A comment starts at a '#' between blanks. If fields may hold blanks, a comment can start only in
/// the last field.
bool Fields::starts_comment(const char* at, const Dialect& dialect) const {
  const std::size_t last = std::max<std::size_t>(dialect.width, 2) - 1;
  return dialect.comments && !values_.empty() && is_blank(at[-1]) && ends_word(at[1]) &&
         (dialect.separator == blanks || values_.size() >= last);
}

const char* Fields::take_plain(const char* at, const char* end, const Dialect& dialect) {
  const char* stop = at;
  for (;; ++stop) {
    stop = next_stop(stop, end, dialect.separator);
    if (*stop == '\n' || (*stop == '\t' && dialect.separator == blanks)) break;
    if (*stop == dialect.separator && (!dialect.arrows || (stop > at && stop[-1] == '-'))) break;
    has_bare_tab_ |= *stop == '\t';
    if (*stop == '#' && starts_comment(stop, dialect)) {
      cut_by_comment_ = std::find(stop, line_end(stop, end), dialect.separator)[0] == '\n';
      break;
    }
  }
  const char* last = dialect.arrows && *stop == '>' ? stop - 1 : stop;
  while (last > at && is_blank(last[-1])) --last;
  values_.emplace_back(at, static_cast<std::size_t>(last - at));
  return stop;
}

Fields::Status Fields::take_quoted(const char*& at, const char* end, const Dialect& dialect) {
  const std::string_view rest(at + 1, end);
  std::size_t close = rest.find('"');
  bool doubled = false;
  for (; close < rest.size() && rest[close + 1] == '"'; close = rest.find('"', close + 2)) {
    doubled = true;
  }
  std::string_view value = rest.substr(0, close);
  if (!dialect.multiline && contains(value, "\n")) return Status::bad_quote;
  if (close >= rest.size()) return Status::open_quote;

  const char* after = rest.data() + close + 1;
  if (dialect.separator != blanks) after = skip_padding(after, dialect.separator);
  if (dialect.arrows && after[0] == '-' && after[1] == '>') ++after;
  const bool closed = *after == dialect.separator || ends_word(*after) ||
                      (*after == '#' && is_blank(after[-1]) && ends_word(after[1]));
  if (!closed) {  // As in: "Weird Al" Yankovic. The quotes are part of the name.
    if (value.find_first_of(std::string{dialect.separator, '\n'}) != std::string_view::npos) {
      return Status::bad_quote;
    }
    at = take_plain(at, end, dialect);
    return Status::row;
  }
  line_feeds_ += static_cast<std::size_t>(std::count(value.begin(), value.end(), '\n'));
  if (doubled) {
    std::string& copy = unquoted_.emplace_back();
    for (std::size_t i = 0; i < value.size(); i += value[i] == '"' ? 2 : 1) copy += value[i];
    value = copy;
  }
  values_.push_back(value);
  at = after;
  return Status::row;
}

}  // namespace reach::input
