// Keeps one path answering through any number of updates and folds.
//
// A layer at PATH that cannot rely on its base's name has the base linked as PATH.base-CHECKSUM.
// Only a writer of PATH makes or removes such a name, under the ReplacementLock of PATH. The name
// is made before the layer that needs it appears, and is removed after that layer has gone. So a
// reader that misses a base has opened a layer that is already replaced, and opens PATH again.
#pragma once

#include <filesystem>

#include "view/building/layer_draft.hpp"

namespace reach {

/// Writes `draft`, whose base is at `base`, and publishes it. Returns false, and changes nothing,
/// if another writer has replaced the original of `file`. The base is linked if its name `is_brief`
/// or cannot be relied on.
[[nodiscard]] bool publish_layer(IndexWriter& file, const LayerDraft& draft,
                                 const std::filesystem::path& base, bool is_brief = false);

/// Throws if `input` is a layer, and `output` would take the name of its base.
void require_base_kept(const PendingFile& output, const Index& input);

/// Makes the publishing of a plain index remove the name of a base that it makes obsolete.
void retire_base(PendingFile& output);

/// For a build that replaces `folded`, an index or a layer that it has read. Updates that overtake
/// the build are then kept, as a layer over the new index.
void keep_later_updates(PendingFile& output, const Index& folded);

}  // namespace reach
