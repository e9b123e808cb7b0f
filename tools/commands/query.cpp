#include <iostream>

#include "tools/commands/query_pairs.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/explore_options.hpp"
#include "tools/common/input_options.hpp"
#include "tools/common/open_index.hpp"
#include "tools/common/vertices.hpp"

namespace reach::tool {

Exit query(Arguments arguments) {
  CommandLine line(
      {"query", "reach query INDEX FROM TO [OPTIONS]\nreach query INDEX --pairs FILE [OPTIONS]",
       "Prints yes and exits with 0 if a path leads from FROM to TO, or prints no and\n"
       "exits with 1. Every vertex reaches itself.\n\n"
       "With --pairs, prints yes, no or unknown for each pair, in order and as soon as it\n"
       "is read. Comments, blank lines and a header get no answer. Exits with 0, or with 2\n"
       "at the end if any answer was unknown.",
       "reach query graph.reach git libc6\nreach query graph.reach --pairs pairs.csv"});
  line.option("pairs", "FILE", "a list of pairs, written as edges are; - is standard input");
  line.flag("stats", "say on standard error which tests decided the pairs");
  declare_path_options(line);
  line.flag("json", "print JSON");
  declare_options(line, OptionGroups::rows);
  declare_open_options(line);
  line.parse(arguments);

  if (const auto file = line.value("pairs")) {
    const InputOptions options = given_options(line, OptionGroups::rows).input;
    if (line.has("stats") && (line.has("max-depth") || line.has("avoid"))) {
      line.refuse("--stats tells of the labels, which know nothing of --max-depth and --avoid");
    }
    const std::string path = line.operands(1)[0];
    const Index index = open_index(line, path);
    return query_pairs(index, *file, options, explore_options(line, index, path), format_of(line),
                       line.has("stats"));
  }
  if (line.has("stats")) line.refuse("--stats goes with --pairs");
  refuse_options(line, OptionGroups::rows, "goes with --pairs");
  const auto operands = line.operands(3);
  const Index index = open_index(line, operands[0]);
  const Vertex from = require_vertex(index, operands[0], operands[1]);
  const Vertex to = require_vertex(index, operands[0], operands[2]);
  const bool yes = reaches(index, from, to, explore_options(line, index, operands[0]));
  if (line.has("json")) {
    std::cout << "{\"reachable\": " << (yes ? "true" : "false") << "}\n";
  } else {
    std::cout << (yes ? "yes\n" : "no\n");
  }
  return yes ? Exit::yes : Exit::no;
}

}  // namespace reach::tool
