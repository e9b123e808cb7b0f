#include "reach/upgrade.hpp"

#include "tools/common/index_output.hpp"
#include "tools/common/input_options.hpp"
#include "tools/common/progress_bar.hpp"

namespace reach::tool {

Exit upgrade(Arguments arguments) {
  CommandLine line({"upgrade", "reach upgrade OLD -o NEW [OPTIONS]",
                    "Rewrites an index in this release's format, from the edges that it holds and "
                    "with the method\n"
                    "and options that it was built with. OLD and NEW may be the same file.",
                    "reach upgrade graph.reach -o graph.reach"});
  declare_output_and_resources(line);
  line.parse(arguments);
  const std::string old_index = line.operands(1)[0];
  const std::string output = output_of(line);

  const auto start = std::chrono::steady_clock::now();
  ProgressBar bar;
  const BuildOptions given = given_options(line, OptionGroups::resources).build;
  const BuildSummary summary = reach::upgrade(
      old_index, output, {given.memory, given.tmp_dir, given.threads, bar.handler()});
  bar.clear();
  print_summary(output, summary, start);
  return Exit::done;
}

}  // namespace reach::tool
