#include "api/building/option_table.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "base/fail.hpp"

namespace reach {
namespace {

const std::string& text_value(const GivenOption& given) {
  if (given.texts.size() != 1) throw BadOptionValue(given, "a value after =");
  return given.texts[0];
}

std::uint64_t size_value(const GivenOption& given) { return parse_size(text_value(given)); }

/// Whether the value is `first`. The only other value allowed is `second`.
bool is_first_choice(const GivenOption& given, std::string_view first, std::string_view second) {
  const std::string& text = text_value(given);
  if (text != first && text != second) throw BadOptionValue(given, concat(first, " or ", second));
  return text == first;
}

bool switch_value(const GivenOption& given) {
  return given.texts.empty() || is_first_choice(given, "true", "false");
}

InputOptions::Names names_value(const GivenOption& given) {
  using enum InputOptions::Names;
  return is_first_choice(given, "ids", "labels") ? ids : labels;
}

unsigned number_value(const GivenOption& given) {
  const std::string& digits = text_value(given);
  const char* const end = digits.data() + digits.size();
  unsigned number = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, number);
  if (error != std::errc() || stop != end) throw BadOptionValue(given, "a whole number");
  return number;
}

char character_value(const GivenOption& given) {
  const std::map<std::string, char> names{{"tab", '\t'},   {"\\t", '\t'},  {"space", ' '},
                                          {"blanks", ' '}, {"comma", ','}, {"semicolon", ';'},
                                          {"pipe", '|'},   {"\\n", '\n'}};
  const std::string& text = text_value(given);
  if (const auto found = names.find(text); found != names.end()) return found->second;
  if (text.size() != 1) {
    throw BadOptionValue(given, "one ASCII character, or tab, blanks, comma, semicolon or pipe");
  }
  return text[0];
}

/// Two texts as they were given, or one text split at its first `separator`.
std::pair<std::string, std::string> pair_value(const GivenOption& given, char separator,
                                               std::string_view expected) {
  if (given.texts.size() == 2) return {given.texts[0], given.texts[1]};
  const std::string& text = text_value(given);
  const std::size_t at = text.find(separator);
  if (at == 0 || at == std::string::npos) throw BadOptionValue(given, expected);
  return {text.substr(0, at), text.substr(at + 1)};
}

std::pair<std::string, std::string> columns_value(const GivenOption& given) {
  constexpr std::string_view expected = "two names or numbers FROM,TO, as in source,target or 3,5";
  auto columns = pair_value(given, ',', expected);
  if (given.texts.size() == 2) return columns;
  columns.second.erase(0, columns.second.find_first_not_of(' '));
  if (columns.second.empty()) throw BadOptionValue(given, expected);
  return columns;
}

template <auto member, auto parse>
void set_build(OptionValues& values, const GivenOption& given) {
  values.build.*member = parse(given);
}

template <auto member, auto parse>
void set_input(OptionValues& values, const GivenOption& given) {
  values.input.*member = parse(given);
}

template <auto member>
void add_path(OptionValues& values, const GivenOption& given) {
  (values.build.*member).emplace_back(text_value(given));
}

void add_via(OptionValues& values, const GivenOption& given) {
  if (given.texts.empty()) throw BadOptionValue(given, "one or more relations");
  values.build.via.push_back(given.texts);
}

void add_where(OptionValues& values, const GivenOption& given) {
  values.input.where.push_back(pair_value(given, '=', "COLUMN=VALUE"));
}

void add_null(OptionValues& values, const GivenOption& given) {
  values.input.null.push_back(text_value(given));
}

void set_method(OptionValues& values, const GivenOption& given) {
  values.build.method = text_value(given);
  values.build.method_is_chosen = true;
}

void set_method_option(OptionValues& values, const GivenOption& given) {
  values.build.method_options[given.name] = text_value(given);
}

/// The help for each option of any method, by name. Several methods may use the same name.
std::map<std::string, std::string> method_option_helps() {
  std::map<std::string, std::string> helps;
  for (const MethodInfo& method : methods()) {
    for (const MethodInfo::Option& own : method.options) {
      std::string& help = helps[own.name];
      help += concat(help.empty() ? "" : "\n", method.name, ": ", own.help, " (", own.default_value,
                     ")");
    }
  }
  return helps;
}

std::vector<OptionDefinition> all_options() {
  using Group = OptionGroups;
  using Build = BuildOptions;
  using Input = InputOptions;
  std::vector<OptionDefinition> table{
      {"memory", Group::resources, "SIZE",
       "the most memory to take, at least 64M (half of the machine's)",
       set_build<&Build::memory, size_value>},
      {"tmp_dir", Group::resources, "DIR", "where to spill what does not fit (beside the index)",
       set_build<&Build::tmp_dir, text_value>},
      {"threads", Group::resources, "N", "how many threads to use (one for each processor)",
       set_build<&Build::threads, number_value>},

      {"lean", Group::contents, "", "leave out the edges, which only exploring needs",
       set_build<&Build::lean, switch_value>},
      {"max_size", Group::contents, "SIZE", "the most that the index may take",
       set_build<&Build::max_size, size_value>},
      {"via", Group::contents, "RELATIONS", "give this set labels of its own; may be repeated",
       add_via},
      {"no_aliases", Group::contents, "", "leave out the aliases that the inputs bring with them",
       set_build<&Build::no_aliases, switch_value>},
      {"aliases", Group::tables, "FILE", "a table of a vertex and an alias; may be repeated",
       add_path<&Build::aliases>},
      {"labels", Group::tables, "FILE", "a table of a vertex and its label; may be repeated",
       add_path<&Build::labels>},

      {"format", Group::edges, "NAME",
       concat("one of: ", joined(input_formats(), ", "), " (found from the content)"),
       set_input<&Input::format, text_value>},
      {"columns", Group::rows, "A,B", "the columns of the two ends, by name or by number from 1",
       set_input<&Input::columns, columns_value>},
      {"header", Group::rows, "", "the first row names the columns",
       set_input<&Input::header, switch_value>, "the first row is like the others"},
      {"delimiter", Group::rows, "CHAR", "what separates fields: a character, tab or blanks",
       set_input<&Input::delimiter, character_value>},
      {"encoding", Group::rows, "NAME", "the text's encoding, such as windows-1251",
       set_input<&Input::encoding, text_value>},
      {"skip_bad_lines", Group::rows, "", "go on after a line that cannot be read, and count it",
       set_input<&Input::skip_bad_lines, switch_value>},
      {"comments", Group::rows, "", "", set_input<&Input::comments, switch_value>,
       "# and % start no comment"},
      {"quotes", Group::rows, "", "", set_input<&Input::quotes, switch_value>,
       "quotes are part of the names"},
      {"strict", Group::rows, "", "refuse a file that would be read with a warning",
       set_input<&Input::strict, switch_value>},
      {"where", Group::edges, "COLUMN=VALUE", "keep only the rows with this value; may be repeated",
       add_where},
      {"relation", Group::edges, "COLUMN",
       "the column, or the attribute, that has each edge's relation",
       set_input<&Input::relation, text_value>},
      {"split", Group::edges, "CHAR",
       "what separates several vertices in one end; each gets the edge",
       set_input<&Input::split, character_value>},
      {"null", Group::edges, "TEXT", "what stands for no vertex, such as NA; may be repeated",
       add_null},
      {"names", Group::edges, "ids|labels", "what names the vertices, in a format that has both",
       set_input<&Input::names, names_value>},
      {"keep_metadata", Group::edges, "", "make edges of an ontology's metadata tags too",
       set_input<&Input::keep_metadata, switch_value>},
      {"reverse", Group::edges, "", "turn every edge round",
       set_input<&Input::reverse, switch_value>},
      {"undirected", Group::edges, "", "take every edge both ways",
       set_input<&Input::undirected, switch_value>},

      {"method", Group::method, "NAME",
       concat("one of: ", joined(methods(), ", ", &MethodInfo::name), " (", Build().method, ")"),
       set_method},
  };
  for (const auto& [name, help] : method_option_helps()) {
    table.push_back({name, Group::method, "VALUE", help, set_method_option});
  }
  return table;
}

}  // namespace

BadOptionValue::BadOptionValue(const GivenOption& given, std::string_view takes)
    : Error(Kind::argument, concat(option(given.name), " takes ", takes, ", not ",
                                   in_quotes(joined(given.texts, ",")))),
      expected(takes) {}

std::vector<OptionDefinition> option_table(unsigned groups) {
  static const std::vector<OptionDefinition> all = all_options();
  std::vector<OptionDefinition> chosen = all;
  std::erase_if(chosen, [&](const OptionDefinition& row) { return (row.group & groups) == 0; });
  return chosen;
}

void set_option(OptionValues& values, const GivenOption& given, unsigned groups) {
  std::set<std::string> names;
  for (const OptionDefinition& row : option_table(groups)) {
    if (row.name == given.name) return row.set(values, given);
    names.insert(row.name);
  }
  fail(Error::Kind::argument, (groups & OptionGroups::build) != 0 ? "a build" : "a file",
       " has no option ", in_quotes(given.name), "; it has ", joined(names, ", "));
}

OptionValues parse_options(std::span<const std::string> texts, unsigned groups) {
  OptionValues values;
  for (const std::string& text : texts) {
    const std::size_t equals = text.find('=');
    GivenOption given{text.substr(0, equals), {}};
    if (equals != std::string::npos) given.texts.push_back(text.substr(equals + 1));
    try {
      set_option(values, given, groups);
    } catch (const BadOptionValue& error) {
      fail(Error::Kind::argument, in_quotes(text), ": this option takes ", error.expected);
    }
  }
  return values;
}

}  // namespace reach
