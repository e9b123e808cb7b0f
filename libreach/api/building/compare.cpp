#include "reach/compare.hpp"

#include "api/building/index_format.hpp"
#include "external/allowance.hpp"
#include "input/edge_reader.hpp"
#include "os/building/limits.hpp"
#include "verify/comparer.hpp"

namespace reach {

Comparison compare(const Index& index, std::span<const std::filesystem::path> inputs,
                   const CompareOptions& options, const InputOptions& input_options) {
  // Unlike a build, this does not default to the index's folder, which a checker may be unable to
  // write.
  const auto folder = options.tmp_dir.empty() ? temporary_folder() : options.tmp_dir;
  Workspace workspace(budget_within(checked_memory(options.memory)), folder, processor_count(),
                      options.on_progress);
  Comparison result;
  try {
    Comparer comparer(workspace, index, result);
    EdgeReader reader(workspace, comparer, &input::index_format);
    for (const std::filesystem::path& input : inputs) {
      result.inputs.push_back(reader.read(input, input_options));
    }
    for (std::string& warning : reader.finish()) {
      result.inputs.back().warnings.push_back(std::move(warning));
    }
    comparer.finish(folder, options.searches);
  } catch (Comparer::Difference& difference) {
    result.difference = std::move(difference.text);
  }
  return result;
}

}  // namespace reach
