#include "reach/wording.hpp"

#include <algorithm>
#include <atomic>

#include "base/fail.hpp"
#include "base/literal.hpp"

namespace reach {
namespace {

std::atomic<OptionWording> chosen_wording = as_member;

/// Quotes `text` as one shell argument. The command decodes the escapes `\n` and `\t`.
std::string shell_word(std::string_view text) {
  const auto plain = [](char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
           std::string_view("_-+=,.:/@%").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, plain)) return std::string(text);
  const auto escaped = [](char c) -> std::string {
    if (c == '\'') return R"('\'')";
    if (c == '\n') return R"(\n)";
    return c == '\t' ? R"(\t)" : std::string(1, c);
  };
  return concat("'", joined(text, "", escaped), "'");
}

}  // namespace

std::string as_member(const OptionMention& option) {
  const auto& [name, values, on] = option;
  if (on) return concat("`", name, *on ? " = true`" : " = false`");
  if (values.empty()) return concat("`", name, "`");
  const std::string literals = joined(values, ", ", string_literal);
  if (name == "method_options") return concat("`", name, "[", literals, "]`");
  if (name == "where" || name == "via") return concat("`", name, " = {{", literals, "}}`");
  if (name == "columns" || name == "null") return concat("`", name, " = {", literals, "}`");
  if (name == "names") return concat("`names = InputOptions::Names::", values[0], "`");
  if (name == "split" || name == "delimiter") {
    return concat("`", name, " = '", literals.substr(1, literals.size() - 2), "'`");
  }
  if (name == "memory" || name == "max_size") {
    return concat("`", name, " = parse_size(", literals, ")`");
  }
  return concat("`", name, " = ", literals, "`");
}

std::string as_flag(const OptionMention& option) {
  const auto& [name, values, on] = option;
  if (name == "method_options" && !values.empty()) return "--" + values[0];
  std::string flag = concat(on.value_or(true) ? "--" : "--no-", name);
  std::ranges::replace(flag, '_', '-');
  if (values.empty()) return flag;
  return concat(flag, " ", shell_word(joined(values, name == "where" ? "=" : ",")));
}

void set_option_wording(OptionWording wording) noexcept { chosen_wording = wording; }

std::string worded(const OptionMention& option) { return printable(chosen_wording.load()(option)); }

}  // namespace reach
