// An upgrade is a build whose input is the old index: its names, and its edges by name.
#include "reach/upgrade.hpp"

#include "api/building/build_state.hpp"
#include "api/building/index_format.hpp"
#include "api/building/live_path.hpp"
#include "api/building/pipeline.hpp"
#include "api/building/recorded_options.hpp"
#include "view/index_state.hpp"

namespace reach {
namespace {

void require_upgradable(const Index::State& old) {
  if (old.graph == nullptr) {
    fail(Error::Kind::unsupported, old.file.name(),
         ": cannot upgrade: its edges were left out; this release still reads it as it is, and "
         "building from the edge files again gives the new format");
  }
  if (old.file.named_groups().size() > old.labelled_sets().size()) {
    fail(Error::Kind::unsupported, old.file.name(),
         ": cannot upgrade: its named groups would be lost; it is in the current format already");
  }
}

BuildOptions options_for(const Info& old, const UpgradeOptions& given) {
  BuildOptions options = recorded_options(old);
  if (given.memory) options.memory = given.memory;
  options.tmp_dir = given.tmp_dir;
  options.threads = given.threads;
  options.on_progress = given.on_progress;
  return options;
}

}  // namespace

BuildSummary upgrade(const std::filesystem::path& old_index, const std::filesystem::path& output,
                     const UpgradeOptions& options) {
  File old_file = File::open(old_index);
  const Index old(Index::State::open({old_file, {}}));
  require_upgradable(old.state().plain());
  old.verify(options.on_progress);  // Otherwise damage would get valid checksums.
  const Info info = plain_info(old);

  BuildState build(output, options_for(info, options));
  PendingFile& pending = build.file.output();
  require_base_kept(pending, old);
  if (pending.replaces(old_index)) {
    pending.set_original(std::move(old_file));
    keep_later_updates(pending, old);
  }
  bool edges_fit = false;
  try {
    {
      input::EdgeBatcher edges(build.workspace.budget, {}, build.edges);
      input::read_index(old, input::Verified::yes, build.workspace, edges);
    }
    NamedGraph graph = build.edges.finish();
    graph.aliases = {build.workspace, {&*build.edges.aliases, 1}, graph.names, [](auto...) {}};
    edges_fit = write_sections(build.workspace, std::move(graph), build.options, build.file);
  } catch (const Error& error) {
    advise_less_memory(error, build.memory);
    throw;
  }
  if (!edges_fit) {
    fail(Error::Kind::unsupported, old_index.native(),
         ": cannot upgrade: its edges would not fit in its ", option("max_size"),
         "; build it from the edge files again, with a larger one");
  }
  // This count includes repeats, which are not stored.
  if (!old.state().layer) build.file.header().edges = info.edges;
  return build.publish();
}

}  // namespace reach
