#include <chrono>
#include <iostream>
#include <limits>
#include <map>

#include "figures.hpp"
#include "input_options.hpp"
#include "messages.hpp"
#include "progress_bar.hpp"
#include "reach/builder.hpp"
#include "reach/text.hpp"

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
  line.option("output,o", "INDEX", "the index to write; a file there is replaced in one step");
  line.option("memory", "SIZE", "the most memory to take, at least 64M (half of the machine's)");
  line.option("tmp-dir", "DIR", "where to spill what does not fit (beside the index)");
  line.option("threads", "N", "how many threads to use (one for each processor)");
  line.flag("lean", "leave out the edges, and what speeds queries little for its size");
  line.option("max-size", "SIZE", "the most that the index may take");
  declare_input_options(line);

  std::string names;
  for (const MethodInfo& method : methods()) names += (names.empty() ? "" : ", ") + method.name;
  line.option("method", "NAME", "one of: " + names + " (" + BuildOptions().method + ")");
  for (const auto& [name, help] : method_options()) line.option(name, "VALUE", help);
}

BuildOptions build_options(const CommandLine& line) {
  BuildOptions options;
  if (const auto size = line.value("memory")) options.memory = parse_size(*size);
  if (const auto size = line.value("max-size")) options.max_size = parse_size(*size);
  options.tmp_dir = line.value("tmp-dir").value_or("");
  if (const auto threads = line.number("threads")) {
    if (*threads < 1 || *threads > 4096) line.refuse("--threads takes a number from 1 to 4096");
    options.threads = static_cast<unsigned>(*threads);
  }
  options.lean = line.has("lean");
  options.method = line.value("method").value_or(options.method);
  for (const auto& [name, help] : method_options()) {
    if (const auto value = line.value(name)) options.method_options[name] = *value;
  }
  return options;
}

void print_summary(const std::string& output, const BuildSummary& summary, double seconds) {
  for (const InputReport& input : summary.inputs) print_report(input);
  const Info& index = summary.index;
  std::cerr << printable(output) << ": " << counted(index.vertices, "vertex", "vertices") << ", "
            << counted(index.edges, "edge", "edges") << ", "
            << counted(index.components, "component", "components") << "; "
            << format_size(index.file_bytes) << " in " << fixed(seconds, 2) << " s\n";
  if (summary.spilled_bytes > 0) {
    std::cerr << "  within " << format_size(summary.memory) << ": "
              << counted(summary.scans, "scan", "scans") << ", "
              << counted(summary.contraction_rounds, "contraction round", "contraction rounds")
              << ", " << format_size(summary.spilled_bytes) << " spilled, "
              << format_size(summary.scratch_bytes) << " of scratch space\n";
  }
  for (const std::string& note : index.notes) std::cerr << "  " << note << '\n';
}

}  // namespace

Exit build(Words words) {
  CommandLine line({"build", "reach build EDGES... -o INDEX [OPTIONS]",
                    "Indexes the graph that the edge files make together. - is standard input.",
                    "reach build edges.csv.gz -o graph.reach --memory 2G"});
  declare_options(line);
  line.parse(words);
  const auto files = line.operands(1, std::numeric_limits<std::size_t>::max());
  const auto output = line.value("output");
  if (!output) line.refuse("say where the index goes with -o INDEX");

  const auto start = std::chrono::steady_clock::now();
  ProgressBar bar;
  BuildOptions options = build_options(line);
  options.on_progress = bar.handler();
  const BuildSummary summary =
      reach::build(std::vector<std::filesystem::path>(files.begin(), files.end()), *output, options,
                   input_options(line));
  bar.clear();
  print_summary(*output, summary,
                std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  return Exit::done;
}

}  // namespace reach::tool
