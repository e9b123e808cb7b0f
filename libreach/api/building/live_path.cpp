#include "api/building/live_path.hpp"

#include "api/building/changes.hpp"

namespace reach {
namespace {

std::string suffix_of_base(std::uint64_t checksum) {
  return concat(".base-", checksum_text(checksum));
}

std::filesystem::path linked_base(const PendingFile& output, std::uint64_t checksum) {
  return output.target().native() + suffix_of_base(checksum);
}

/// The linked base of the layer that `output` replaces, or an empty path if there is no such base.
std::filesystem::path linked_base_in_use(const PendingFile& output) {
  try {
    const IndexFile old(output.target(), {});
    auto path = linked_base(output, old.header().parameters[format::layer::base_checksum]);
    if (Layer::is_format_of(old) && Layer::base_name(old) == path.filename()) return path;
  } catch (const Error&) {
    return {};  // What is replaced need not be an index.
  }
  return {};
}

/// What a layer adds and removes, by name. A plain index has no changes.
Changes::State changes_in(const Index& index) {
  const Index::State& state = index.state();
  Changes::State changes;
  if (!state.layer) return changes;
  const auto relation = [&](std::uint32_t number) {
    return number == format::relations::none ? "" : std::string(state.relations.name(number));
  };
  for (std::uint32_t i = 1; i < state.relations.size(); ++i) {
    changes.additions.insert({{}, {}, relation(i)});
  }
  for (std::uint32_t row = 0; row < state.layer->new_vertices(); ++row) {
    changes.additions.insert({std::string(state.layer->new_name(row))});
  }
  for (const Change& change : state.layer->changes(Direction::forward)) {
    if (change.before == change.after) continue;
    (change.after != 0 ? changes.additions : changes.removals)
        .insert({index.name(change.here), index.name(change.there), relation(change.relation)});
  }
  return changes;
}

/// The changes that lead from `earlier` to `later`, which have the same base.
Changes::State changes_between(const Index& earlier, const Index& later) {
  const Changes::State done = changes_in(earlier);
  Changes::State rest = changes_in(later);
  for (const ChangeRow& row : done.additions) {
    if (rest.additions.erase(row) == 0 && !row.to.empty()) rest.removals.insert(row);
  }
  for (const ChangeRow& row : done.removals) {
    if (rest.removals.erase(row) == 0) rest.additions.insert(row);
  }
  return rest;
}

}  // namespace

bool publish_layer(IndexWriter& file, const LayerDraft& draft, const std::filesystem::path& base,
                   bool is_brief) {
  PendingFile& output = file.output();
  if (!output.is_in_folder_of(base)) {
    fail(Error::Kind::argument, output.file().name(),
         ": a layer must be in the folder of its base, ", base.native(), "; choose another output");
  }
  // A name that belongs to another path may go at that path's next fold.
  const std::uint64_t checksum = draft.base_file().header().checksum;
  const bool links =
      is_brief || output.replaces(base) || base.native().ends_with(suffix_of_base(checksum));
  const std::filesystem::path needed = links ? linked_base(output, checksum) : base;
  draft.write(file, needed.filename().native());

  bool is_published = true;
  output.before_rename = [&] {
    auto in_use = linked_base_in_use(output);
    if (in_use.filename() == needed.filename()) return std::filesystem::path();
    if (needed.filename() != base.filename()) output.link_beside(base, needed);
    return in_use;
  };
  output.on_conflict = [&](const std::filesystem::path& /*finished*/) {
    is_published = false;
    return true;
  };
  file.publish();
  return is_published;
}

void require_base_kept(const PendingFile& output, const Index& input) {
  const Index::State& state = input.state();
  const std::filesystem::path& base = state.plain().file.path();
  if (state.layer && base.filename() == output.target().filename() &&
      output.is_in_folder_of(base)) {
    fail(Error::Kind::argument, output.file().name(), ": is the base of ",
         printable(state.file.name()),
         ", which could not be opened without it; choose another output, such as the layer itself");
  }
}

void retire_base(PendingFile& output) {
  if (linked_base_in_use(output).empty()) return;
  output.before_rename = [&output] { return linked_base_in_use(output); };
}

void keep_later_updates(PendingFile& output, const Index& folded) {
  output.on_conflict = [path = output.target(), folded](const std::filesystem::path& finished) {
    const Index rebuilt = Index::open(finished);
    const std::uint64_t old_base = folded.state().plain().file.header().checksum;
    while (true) {
      IndexWriter file(path);
      file.output().set_original(File::open(path));
      const Index latest = Index::open(path);
      if (layer_of(latest).value_or(LayerInfo()).base_checksum != old_base) return false;
      UpdateResult ignored{rebuilt, {}};
      const LayerDraft draft = changes_between(folded, latest).apply(rebuilt.state(), {}, ignored);
      if (publish_layer(file, draft, finished, /*is_brief=*/true)) return true;
    }
  };
}

}  // namespace reach
