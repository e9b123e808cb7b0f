#include "tools/common/command_line.hpp"

#include <algorithm>
#include <boost/program_options.hpp>
#include <charconv>
#include <iostream>
#include <sstream>

#include "reach/text.hpp"

namespace reach::tool {

namespace po = boost::program_options;

namespace {

std::string indented(const std::string& text) {
  std::istringstream lines(text);
  std::string result;
  for (std::string line; std::getline(lines, line);) result += "\n  " + line;
  return result;
}

/// Takes a whole run of operands as one option. Boost takes one operand at a time, which for
/// thousands of files needs quadratic time and ten times their size.
std::vector<po::option> take_operands(std::vector<std::string>& words) {
  const auto end =
      std::ranges::find_if(words, [](const auto& word) { return word.starts_with('-'); });
  // Boost also asks about a single word, to learn whether an option's value is another option.
  if (end - words.begin() < 2) return {};
  std::vector<po::option> run(1);
  run[0].value.assign(words.begin(), end);
  words.erase(words.begin(), end);
  return run;
}

}  // namespace

struct CommandLine::Parser {
  po::options_description options{"Options", 100};
  std::vector<po::option> given;
};

CommandLine::CommandLine(Help help) : help_(std::move(help)), parser_(std::make_unique<Parser>()) {}

CommandLine::~CommandLine() = default;

void CommandLine::flag(const std::string& name, const std::string& help) {
  parser_->options.add_options()(name.c_str(), help.c_str());
}

void CommandLine::option(const std::string& name, const std::string& placeholder,
                         const std::string& help) {
  parser_->options.add_options()(name.c_str(), po::value<std::string>()->value_name(placeholder),
                                 help.c_str());
}

void CommandLine::parse(Arguments arguments) {
  flag("help,h", "show this help");
  try {
    // No abbreviations: a new option could make an abbreviation in an old script ambiguous.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    parser_->given = po::command_line_parser(std::vector(arguments.begin(), arguments.end()))
                         .options(parser_->options)
                         .style(style)
                         .extra_style_parser(take_operands)
                         .run()
                         .options;
  } catch (const po::unknown_option& error) {
    refuse("unrecognised option " + in_quotes(error.get_option_name()) +
           "; put -- before names that start with a dash");
  } catch (const po::error& error) {
    refuse(error.what());
  }
  require_values();
  if (!has("help")) return;
  std::cout << "Usage:" << indented(help_.usage) << "\n\n"
            << help_.about << "\n\n"
            << parser_->options << "\nExample:" << indented(help_.example) << '\n';
  throw HelpShown();
}

/// Refuses `-o --lean`, where Boost would take the second option as the value of the first.
void CommandLine::require_values() const {
  const auto lacks_value = [&](const po::option& option) {
    if (option.original_tokens.size() != 2) return false;
    const std::string& next = option.original_tokens[1];
    if (!next.starts_with("--")) return false;
    const std::string name = next.substr(2, next.find('=') - 2);
    return !name.empty() && parser_->options.find_nothrow(name, /*approx=*/false) != nullptr;
  };
  const auto found = std::ranges::find_if(parser_->given, lacks_value);
  if (found == parser_->given.end()) return;
  const auto& words = found->original_tokens;
  refuse("the value of " + words[0] + " is missing; if it is " + in_quotes(words[1]) +
         ", join the two, as in --" + found->string_key + "=VALUE");
}

bool CommandLine::has(const std::string& name) const {
  return std::any_of(parser_->given.begin(), parser_->given.end(),
                     [&](const po::option& option) { return option.string_key == name; });
}

std::vector<std::string> CommandLine::values(const std::string& name) const {
  std::vector<std::string> found;
  for (const po::option& option : parser_->given) {
    if (option.string_key == name)
      found.insert(found.end(), option.value.begin(), option.value.end());
  }
  return found;
}

std::optional<std::string> CommandLine::value(const std::string& name) const {
  const auto found = values(name);
  if (found.size() > 1) refuse("--" + name + " is given more than once");
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::optional<std::uint64_t> CommandLine::number(const std::string& name) const {
  const auto text = value(name);
  if (!text) return std::nullopt;
  std::uint64_t result = 0;
  const char* const end = text->data() + text->size();
  if (const auto [rest, error] = std::from_chars(text->data(), end, result);
      error != std::errc() || rest != end) {
    refuse("--" + name + " takes a whole number, not " + in_quotes(*text));
  }
  return result;
}

std::vector<std::string> CommandLine::operands(std::size_t least, std::size_t most) const {
  auto found = values("");
  if (found.size() < least) refuse("too few arguments");
  if (found.size() > most) refuse("too many arguments, from " + in_quotes(found[most]) + " on");
  return found;
}

void CommandLine::refuse(const std::string& cause) const {
  throw UsageError(
      cause, "Usage:" + indented(help_.usage) + "\nSee 'reach " + help_.command + " --help'.\n");
}

}  // namespace reach::tool
