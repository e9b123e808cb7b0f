#include "reach/update.hpp"

#include <iostream>

#include "reach/text.hpp"
#include "tools/common/figures.hpp"
#include "tools/common/index_output.hpp"
#include "tools/common/input_options.hpp"
#include "tools/common/messages.hpp"

namespace reach::tool {

Exit update(Arguments arguments) {
  CommandLine line(
      {"update", "reach update INDEX [--add EDGES] [--remove EDGES] -o LAYER [OPTIONS]",
       "Writes the changes as a small layer over the index, which stays as it is. Every command\n"
       "takes the layer as an index. INDEX may be a layer, and may be the output. Removals are\n"
       "applied before additions. A layer holds at most " +
           grouped(max_changes) +
           " changes; 'reach upgrade'\n"
           "folds them into a plain index, with the same method and labelled sets.",
       "reach update acl.reach --add grants.csv --remove revoked.csv -o acl.reach\n"
       "reach upgrade acl.reach -o acl.reach"});
  line.option("output,o", "LAYER", "the layer to write, in the folder of the index");
  line.option("add", "EDGES", "add the edges and vertices of this file; may be repeated");
  line.option("remove", "EDGES", "remove the edges of this file; may be repeated");
  declare_options(line, OptionGroups::input);
  line.parse(arguments);
  const std::string index = line.operands(1)[0];
  const std::string output = output_of(line);

  const InputOptions reading = given_options(line, OptionGroups::input).input;
  Changes changes;
  for (const std::string& path : line.values("remove")) changes.remove_file(path, reading);
  for (const std::string& path : line.values("add")) changes.add_file(path, reading);
  const UpdateResult result = reach::update(index, changes, output);

  for (const InputReport& input : result.inputs) print_report(input);
  std::cerr << printable(output)
            << ": all changes so far: " << printable(describe_layer(result.layer)) << '\n';
  if (result.should_fold) {
    std::cerr << "  the layer is large or slows queries down: fold it soon, with 'reach upgrade'\n";
  }
  for (const std::string& warning : result.warnings) print_warning(warning);
  return Exit::done;
}

}  // namespace reach::tool
