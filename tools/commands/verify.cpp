#include <iostream>
#include <limits>

#include "reach/compare.hpp"
#include "reach/text.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/figures.hpp"
#include "tools/common/input_options.hpp"
#include "tools/common/messages.hpp"
#include "tools/common/progress_bar.hpp"

namespace reach::tool {
namespace {

void declare_verify_options(CommandLine& line) {
  line.option("against", "EDGES", "also check that the index stands for these edge files");
  line.option("searches", "N", "how many plain searches to compare it with (16 to 1024, by size)");
  line.option("memory", "SIZE", "the most memory to take, at least 64M (half of the machine's)");
  line.option("tmp-dir", "DIR", "where to keep the edges meanwhile ($TMPDIR, or /tmp)");
  declare_options(line, OptionGroups::input);
}

CompareOptions compare_options(const CommandLine& line) {
  CompareOptions options;
  if (const auto size = line.value("memory")) options.memory = parse_size(*size);
  options.tmp_dir = line.value("tmp-dir").value_or("");
  options.searches = line.number("searches");
  return options;
}

Exit report(const std::string& path, const Comparison& comparison) {
  for (const InputReport& input : comparison.inputs) print_report(input);
  if (comparison.difference) {
    print_error(path + ": stale: " + *comparison.difference +
                "; rebuild it, or pass the input options that it was built with");
    return Exit::no;
  }
  std::cout << printable(path) << ": sound, and matches "
            << counted(comparison.edges, "edge", "edges") << " and "
            << counted(comparison.pairs, "pair", "pairs") << " from "
            << counted(comparison.searches, "search", "searches") << '\n';
  return Exit::done;
}

}  // namespace

Exit verify(Arguments arguments) {
  CommandLine line(
      {"verify", "reach verify INDEX\nreach verify INDEX --against EDGES... [OPTIONS]",
       "Reads the whole index, and checks its checksums and its structure. Exits with 0 if it\n"
       "is sound, with 1 if it is damaged, stale or no index, and with 2 if it cannot be checked.",
       "reach verify graph.reach --against edges.csv.gz"});
  declare_verify_options(line);
  line.parse(arguments);
  const bool against = line.has("against");
  const auto operands = line.operands(1, against ? std::numeric_limits<std::size_t>::max() : 1);
  const std::string& path = operands[0];
  const auto first_inputs = line.values("against");
  std::vector<std::filesystem::path> inputs(first_inputs.begin(), first_inputs.end());
  inputs.insert(inputs.end(), operands.begin() + 1, operands.end());
  CompareOptions options = compare_options(line);
  const InputOptions reading = given_options(line, OptionGroups::input).input;

  ProgressBar bar;
  options.on_progress = bar.handler();
  try {
    const Index index = Index::open(path);
    index.verify(options.on_progress);
    const auto comparison = against ? compare(index, inputs, options, reading) : Comparison();
    bar.clear();
    if (against) return report(path, comparison);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::damaged && error.kind() != Error::Kind::not_index) throw;
    bar.clear();
    print_error(error.what());
    return Exit::no;
  }
  std::cout << printable(path) << ": sound\n";
  return Exit::done;
}

}  // namespace reach::tool
