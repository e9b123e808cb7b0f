#include "reach/update.hpp"

#include "api/building/changes.hpp"
#include "api/building/live_path.hpp"
#include "os/links.hpp"
#include "view/layered_labels.hpp"

namespace reach {
namespace {

/// Replaces `result.index` with the layer that was written to `file`, over the same base.
void open_written(const File& file, std::optional<IndexFile> watched, UpdateResult& result) {
  const IndexFile written(file, {});
  const Index::State& old = result.index.state();
  const Index::State& whole = old.whole ? *old.whole : old;
  const auto base = whole.layer ? whole.layer->base()
                                : std::shared_ptr<const Index::State>(
                                      std::make_shared<Index>(result.index), &whole);
  auto state = std::make_shared<const Index::State>(
      std::make_shared<Layer>(written, base, std::move(watched).value_or(written)));
  const bool is_slow = static_cast<const LayeredLabels&>(state->labels()).is_slow();
  result.index = Index(old.whole ? Index::State::restrict(state, old.chosen) : state);
  const LayerInfo& layer = result.layer = layer_of(result.index).value_or(LayerInfo());
  result.should_fold =
      is_slow || layer.added_edges + layer.removed_edges + layer.added_vertices > max_changes / 2;
}

}  // namespace

UpdateResult update(const std::filesystem::path& index, const Changes& changes,
                    const std::filesystem::path& output, const UpdateOptions& options) {
  while (true) {
    IndexWriter file(output);
    PendingFile& pending = file.output();
    for (const auto& source : changes.state().files) {
      if (!pending.replaces(source.path)) continue;
      fail(Error::Kind::argument, output.native(),
           ": is a file of changes, which the layer would replace; choose another output");
    }
    if (pending.replaces(index)) pending.set_original(File::open(index));
    UpdateResult result{Index::open(index), {}};
    require_base_kept(pending, result.index);
    const Index::State& old = result.index.state();
    const LayerDraft draft = changes.state().apply(old, options, result);
    if (!publish_layer(file, draft, followed(old.plain().file.path()))) continue;
    open_written(pending.file(), std::nullopt, result);
    return result;
  }
}

UpdateResult update(const Index& index, const Changes& changes, const UpdateOptions& options) {
  const Index::State& old = index.state().whole ? *index.state().whole : index.state();
  UpdateResult result{index, {}};
  IndexWriter file(PendingFile::InMemory{old.file.name()});
  changes.state().apply(old, options, result).write(file, "");
  file.publish();
  open_written(file.output().file(), old.watched_file(), result);
  return result;
}

}  // namespace reach
