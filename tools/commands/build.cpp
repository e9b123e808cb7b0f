#include <chrono>
#include <limits>
#include <map>

#include "reach/builder.hpp"
#include "reach/text.hpp"
#include "tools/common/index_output.hpp"
#include "tools/common/input_options.hpp"
#include "tools/common/messages.hpp"
#include "tools/common/progress_bar.hpp"

namespace reach::tool {
namespace {

/// The help for each option of any method. Methods may share a name.
std::map<std::string, std::string> method_options() {
  std::map<std::string, std::string> helps;
  for (const MethodInfo& method : methods()) {
    for (const MethodInfo::Option& option : method.options) {
      std::string& help = helps[option.name];
      help += (help.empty() ? "" : "\n") + method.name + ": " + option.help + " (" +
              option.default_value + ")";
    }
  }
  return helps;
}

void declare_options(CommandLine& line) {
  declare_output_and_resources(line);
  line.flag("lean", "leave out the edges, which only exploring needs");
  line.option("max-size", "SIZE", "the most that the index may take");
  line.option("via", "RELATIONS", "give this set labels of its own; may be repeated");
  line.option("without", "EDGES", "leave out the edges of this file; may be repeated");
  declare_input_options(line);

  std::string names;
  for (const MethodInfo& method : methods()) names += (names.empty() ? "" : ", ") + method.name;
  line.option("method", "NAME", "one of: " + names + " (" + BuildOptions().method + ")");
  for (const auto& [name, help] : method_options()) line.option(name, "VALUE", help);
}

BuildOptions build_options(const CommandLine& line) {
  BuildOptions options = resources_of(line);
  if (const auto size = line.value("max-size")) options.max_size = parse_size(*size);
  options.lean = line.has("lean");
  for (const std::string& set : line.values("via")) options.via.push_back({set});
  options.method = line.value("method").value_or(options.method);
  for (const auto& [name, help] : method_options()) {
    if (const auto value = line.value(name)) options.method_options[name] = *value;
  }
  return options;
}

}  // namespace

Exit build(Words words) {
  CommandLine line({"build", "reach build EDGES... -o INDEX [OPTIONS]",
                    "Indexes the graph that the edge files make together. - is standard input.\n"
                    "An index may be one of them, and then the output too.",
                    "reach build edges.csv.gz -o graph.reach --memory 2G\n"
                    "reach build go.tsv --relation 3 --via is_a --via is_a,part_of -o go.reach\n"
                    "reach build graph.reach new.tsv --without gone.tsv -o graph.reach"});
  declare_options(line);
  line.parse(words);
  const auto files = line.operands(1, std::numeric_limits<std::size_t>::max());
  const std::string output = output_of(line);

  const auto start = std::chrono::steady_clock::now();
  ProgressBar bar;
  BuildOptions options = build_options(line);
  options.on_progress = bar.handler();
  options.on_memory_warning = [&](const std::string& warning) {
    bar.clear();
    print_warning(warning);
  };
  const InputOptions reading = input_options(line);
  Builder builder(output, options);
  for (const std::string& path : line.values("without")) builder.exclude_file(path, reading);
  builder.add_files(std::vector<std::filesystem::path>(files.begin(), files.end()), reading);
  const BuildSummary summary = builder.finish();
  bar.clear();
  print_summary(output, summary, start);
  return Exit::done;
}

}  // namespace reach::tool
