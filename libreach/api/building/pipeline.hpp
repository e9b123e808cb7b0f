#pragma once

#include <string>
#include <vector>

#include "graph/building/collector.hpp"
#include "methods/building/method_builder.hpp"
#include "reach/builder.hpp"
#include "store/building/index_writer.hpp"

namespace reach {

/// The stages of a build, from the numbered edges to the last section. Builder makes the workspace
/// from `options`; tests bring one of a few kilobytes. Returns whether the edges were stored.
bool write_sections(Workspace& workspace, NamedGraph named, const BuildOptions& options,
                    IndexWriter& file);

}  // namespace reach
