#include "api/building/build_state.hpp"

#include <algorithm>

#include "api/building/live_path.hpp"
#include "external/allowance.hpp"
#include "methods/building/method_builder.hpp"
#include "os/building/limits.hpp"
#include "questions/opposites.hpp"
#include "view/index_state.hpp"

namespace reach {
namespace {

BuildOptions checked(BuildOptions options) {
  choose_method(options);
  return options;
}

/// A thread's stack and heap are outside the budget. They use little memory, but much address
/// space.
unsigned threads_for(const BuildOptions& options, std::uint64_t memory) {
  constexpr std::uint64_t memory_per_thread = std::uint64_t{16} << 20U;
  constexpr std::uint64_t addresses_per_thread = std::uint64_t{144} << 20U;
  const std::uint64_t unused = std::max(address_limit(), memory) - memory;
  const std::uint64_t most = std::min(memory / memory_per_thread, unused / addresses_per_thread);
  const std::uint64_t wanted = options.threads == 0 ? processor_count() : options.threads;
  return static_cast<unsigned>(std::max<std::uint64_t>(std::min(wanted, most), 1));
}

/// Reads the open file, since another build may already have replaced the file at its path.
void describe_published(const File& file, BuildSummary& summary) {
  try {
    const Index index(Index::State::open({file, {}}));
    summary.index = index.info();
    for (const auto& [one, other] : opposite_relations(index.state())) {
      summary.warnings.push_back(concat("the relations ", in_quotes(one), " and ", in_quotes(other),
                                        " run opposite ways, so paths in the whole graph mean "
                                        "little; choose relations with ",
                                        option("via")));
    }
  } catch (const Error& error) {
    throw Error(error.kind(), concat(error.what(), "; the new index is in place"), error.code());
  }
}

}  // namespace

BuildState::BuildState(const std::filesystem::path& output, const BuildOptions& given)
    : options(checked(given)),
      memory(checked_memory(given.memory)),
      threads(threads_for(given, memory)),
      file(output, threads),
      workspace(budget_within(memory),
                given.tmp_dir.empty() ? file.output().folder() : given.tmp_dir, threads,
                given.on_progress),
      edges(workspace) {
  if (!options.lean && !options.no_aliases) edges.aliases.emplace(workspace);
}

BuildSummary BuildState::publish() {
  workspace.meter.start("publishing");
  retire_base(file.output());
  file.publish();
  workspace.blocks.release_idle();  // Frees memory for the pages that are mapped next.
  BuildSummary summary{{},
                       {},
                       memory,
                       workspace.scans,
                       workspace.contraction_rounds,
                       workspace.blocks.scratch().bytes_written(),
                       workspace.blocks.scratch().size()};
  describe_published(file.output().file(), summary);
  return summary;
}

void advise_less_memory(const Error& error, std::uint64_t memory) {
  const bool by_the_system = error.kind() == Error::Kind::memory && error.code();
  if (!by_the_system || memory <= default_memory()) return;
  throw Error(error.kind(), concat(error.what(), "; pass ", memory_flag(default_memory())),
              error.code());
}

}  // namespace reach
