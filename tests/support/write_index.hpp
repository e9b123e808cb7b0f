#pragma once

#include "api/building/pipeline.hpp"

namespace reach::test {

/// Runs the stages of a build that follow the numbering, in a workspace of any size.
inline void write_index(Workspace& workspace, NamedGraph named, const BuildOptions& options,
                        IndexWriter& file) {
  write_sections(workspace, std::move(named), options, file);
  file.publish();
}

}  // namespace reach::test
