#include "tools/common/input_options.hpp"

#include <algorithm>

#include "base/fail.hpp"

namespace reach::tool {
namespace {

std::string flag_name(const OptionDefinition& row) {
  std::string name = row.name;
  std::ranges::replace(name, '_', '-');
  return name;
}

/// The option's value for each time that the command line gives the option.
std::vector<std::string> given_texts(const CommandLine& line, const OptionDefinition& row) {
  const std::string name = flag_name(row);
  if (row.may_be_repeated()) return line.values(name);
  const bool on = line.has(name);
  const bool off = line.has("no-" + name);
  if (on && off) line.refuse(concat("give --", name, " or --no-", name, ", not both"));
  if (!on && !off) return {};
  if (row.placeholder.empty()) return {on ? "true" : "false"};
  return {line.value(name).value_or("")};
}

}  // namespace

void declare_options(CommandLine& line, unsigned groups) {
  for (const OptionDefinition& row : option_table(groups)) {
    if (!row.placeholder.empty()) {
      line.option(flag_name(row), row.placeholder, row.help);
    } else if (!row.help.empty()) {
      line.flag(flag_name(row), row.help);
    }
    if (!row.help_if_off.empty()) line.flag("no-" + flag_name(row), row.help_if_off);
  }
}

OptionValues given_options(const CommandLine& line, unsigned groups) {
  // The library reads 0 threads as its default. The command has no such spelling.
  if (const auto threads = line.number("threads"); threads && (*threads < 1 || *threads > 4096)) {
    line.refuse("--threads takes a number from 1 to 4096");
  }
  OptionValues values;
  try {
    for (const OptionDefinition& row : option_table(groups)) {
      for (const std::string& text : given_texts(line, row)) row.set(values, {row.name, {text}});
    }
  } catch (const BadOptionValue& error) {
    line.refuse(error.what());
  }
  return values;
}

void refuse_options(const CommandLine& line, unsigned groups, const std::string& cause) {
  for (const OptionDefinition& row : option_table(groups)) {
    for (const std::string& name : {flag_name(row), "no-" + flag_name(row)}) {
      if (line.has(name)) line.refuse(concat("--", name, " ", cause));
    }
  }
}

}  // namespace reach::tool
