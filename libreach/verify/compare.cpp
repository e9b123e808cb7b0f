#include "reach/compare.hpp"

#include <cstdlib>

#include "external/checked_memory.hpp"
#include "input/read_edges.hpp"
#include "os/parallel.hpp"
#include "verify/examiner.hpp"

namespace reach {
namespace {

/// Not beside the index, as for a build: whoever checks an index need not be able to write there.
std::filesystem::path scratch_folder(const CompareOptions& options) {
  if (!options.tmp_dir.empty()) return options.tmp_dir;
  const char* const folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != 0 ? folder : "/tmp";
}

}  // namespace

Comparison compare(const Index& index, std::span<const std::filesystem::path> inputs,
                   const CompareOptions& options, const InputOptions& input_options) {
  const std::filesystem::path folder = scratch_folder(options);
  Workspace workspace(budget_within(checked_memory(options.memory)), folder, processor_count(),
                      options.on_progress);
  Comparison result;
  try {
    Examiner examiner(workspace, index, result);
    for (const std::filesystem::path& input : inputs) {
      result.inputs.push_back(read_edges(workspace, input, input_options, examiner));
    }
    examiner.finish(folder, options.searches);
  } catch (Examiner::Difference& difference) {
    result.difference = std::move(difference.text);
  }
  return result;
}

}  // namespace reach
