#include "tools/common/input_options.hpp"

#include <map>

#include "reach/text.hpp"

namespace reach::tool {
namespace {

std::pair<std::string, std::string> split_at(const CommandLine& line, const std::string& text,
                                             char mark, const std::string& usage) {
  const std::size_t at = text.find(mark);
  if (at == 0 || at == std::string::npos) line.refuse(usage + ", not " + in_quotes(text));
  return {text.substr(0, at), text.substr(at + 1)};
}

std::pair<std::string, std::string> columns_of(const CommandLine& line, const std::string& text) {
  const std::string usage = "--columns takes two names or numbers, as in source,target or 3,5";
  auto columns = split_at(line, text, ',', usage);
  columns.second.erase(0, columns.second.find_first_not_of(' '));
  if (columns.second.empty() || columns.second.find(',') != std::string::npos) line.refuse(usage);
  return columns;
}

char character_of(const CommandLine& line, const std::string& text, const std::string& usage) {
  const std::map<std::string, char> names{{"tab", '\t'},   {"\\t", '\t'},  {"space", ' '},
                                          {"blanks", ' '}, {"comma", ','}, {"semicolon", ';'},
                                          {"pipe", '|'},   {"\\n", '\n'}};
  if (const auto found = names.find(text); found != names.end()) return found->second;
  if (text.size() != 1)
    line.refuse(usage + " one character, or tab, blanks, comma, semicolon or pipe");
  return text[0];
}

InputOptions::Names names_of(const CommandLine& line, const std::string& text) {
  if (text != "ids" && text != "labels") line.refuse("--names takes ids or labels");
  return text == "ids" ? InputOptions::Names::ids : InputOptions::Names::labels;
}

}  // namespace

void declare_row_options(CommandLine& line) {
  line.option("columns", "A,B", "the columns of the two ends, by name or by number from 1");
  line.flag("header", "the first row names the columns");
  line.flag("no-header", "the first row is like the others");
  line.option("delimiter", "CHAR", "what separates fields: a character, tab or blanks");
  line.flag("skip-bad-lines", "go on after a line that cannot be read, and count it");
  line.flag("no-comments", "# and % start no comment");
  line.flag("no-quotes", "quotes are part of the names");
  line.flag("strict", "refuse a file that would be read with a warning");
}

void declare_input_options(CommandLine& line) {
  std::string formats;
  for (const std::string& name : input_formats()) formats += (formats.empty() ? "" : ", ") + name;
  line.option("format", "NAME", "one of: " + formats + " (found from the content)");
  declare_row_options(line);
  line.option("where", "COLUMN=VALUE", "keep only the rows with this value; may be repeated");
  line.option("relation", "COLUMN", "the column, or the attribute, that has each edge's relation");
  line.option("split", "CHAR", "what separates several vertices in one end; each gets the edge");
  line.option("null", "TEXT", "what stands for no vertex, such as NA; may be repeated");
  line.option("names", "ids|labels", "what names the vertices, in a format that has both");
  line.flag("reverse", "turn every edge round");
  line.flag("undirected", "take every edge both ways");
}

InputOptions input_options(const CommandLine& line) {
  InputOptions options;
  options.format = line.value("format").value_or("");
  if (const auto text = line.value("columns")) options.columns = columns_of(line, *text);
  if (line.has("header") && line.has("no-header"))
    line.refuse("give --header or --no-header, not both");
  if (line.has("header") || line.has("no-header")) options.header = line.has("header");
  if (const auto text = line.value("delimiter"))
    options.delimiter = character_of(line, *text, "--delimiter takes");
  for (const std::string& text : line.values("where")) {
    options.where.push_back(split_at(line, text, '=', "--where takes COLUMN=VALUE"));
  }
  options.relation = line.value("relation");
  options.reverse = line.has("reverse");
  options.undirected = line.has("undirected");
  options.skip_bad_lines = line.has("skip-bad-lines");
  options.comments = !line.has("no-comments");
  options.quotes = !line.has("no-quotes");
  if (const auto text = line.value("split"))
    options.split = character_of(line, *text, "--split takes");
  options.null = line.values("null");
  if (const auto text = line.value("names")) options.names = names_of(line, *text);
  options.strict = line.has("strict");
  return options;
}

void refuse_row_options(const CommandLine& line, const std::string& cause) {
  for (const std::string name : {"columns", "header", "no-header", "delimiter", "skip-bad-lines",
                                 "no-comments", "no-quotes", "strict"}) {
    if (line.has(name)) line.refuse(std::string("--").append(name).append(" ").append(cause));
  }
}

}  // namespace reach::tool
