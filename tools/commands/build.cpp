#include <chrono>
#include <limits>
#include <utility>

#include "reach/builder.hpp"
#include "tools/common/index_output.hpp"
#include "tools/common/input_options.hpp"
#include "tools/common/messages.hpp"
#include "tools/common/progress_bar.hpp"

namespace reach::tool {

Exit build(Arguments arguments) {
  CommandLine line(
      {"build", "reach build EDGES... -o INDEX [OPTIONS]",
       "Indexes the graph that the edge files make together. - is standard input.\n"
       "An index may be one of them, and then the output too. If it is the only one,\n"
       "the options for reading, such as --columns, apply to the tables of aliases.",
       "reach build edges.csv.gz -o graph.reach --memory 2G\n"
       "reach build go.tsv --relation 3 --via is_a --via is_a,part_of -o go.reach\n"
       "reach build graph.reach new.tsv --without gone.tsv -o graph.reach\n"
       "git show-ref -d | sed 's/\\^{}$//' | reach build git.reach --aliases - -o git.reach"});
  declare_output_and_resources(line);
  declare_options(line, OptionGroups::contents | OptionGroups::tables);
  line.option("without", "EDGES", "leave out the edges of this file; may be repeated");
  declare_options(line, OptionGroups::input | OptionGroups::method);
  line.parse(arguments);
  auto files = line.operands(1, std::numeric_limits<std::size_t>::max());
  const std::string output = output_of(line);

  const auto start = std::chrono::steady_clock::now();
  ProgressBar bar;
  auto [options, reading] =
      given_options(line, OptionGroups::build | OptionGroups::tables | OptionGroups::input);
  options.on_progress = bar.handler();
  options.on_memory_warning = [&](const std::string& warning) {
    bar.clear();
    print_warning(warning);
  };
  Builder builder(output, options);
  for (const std::string& path : line.values("without")) builder.exclude_file(path, reading);
  std::vector<std::filesystem::path> paths(files.begin(), files.end());
  files = decltype(files)();  // Thousands of names count against --memory.
  builder.add_files(std::exchange(paths, {}), reading);
  const BuildSummary summary = builder.finish();
  bar.clear();
  print_summary(output, summary, start);
  return Exit::done;
}

}  // namespace reach::tool
