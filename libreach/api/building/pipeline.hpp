#pragma once

#include "api/building/graph_sources.hpp"

namespace reach {

/// Runs a build to its end, once `sources` have been given all their input.
BuildSummary run_pipeline(BuildState& build, GraphSources& sources);

/// The stages from the numbered edges to the last section. Tests call this with a workspace of a
/// few kilobytes. Returns whether the edges were stored.
bool write_sections(Workspace& workspace, NamedGraph named, const BuildOptions& options,
                    IndexWriter& file);

}  // namespace reach
