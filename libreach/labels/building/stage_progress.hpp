#pragma once

#include <cstdint>
#include <string_view>

#include "external/workspace.hpp"

namespace reach::labels {

/// Reports progress, and allows cancelling, in a stage that works in memory and reads no stream.
class StageProgress {
 public:
  StageProgress(Workspace& workspace, std::string_view stage, std::uint64_t components)
      : meter_(workspace.meter) {
    meter_.start(stage, components, "components");
  }

  /// Call for each component.
  void step() {
    if (++steps_ % stride == 0) meter_.advance(stride);
  }

 private:
  static constexpr std::uint64_t stride = 256;

  Meter& meter_;
  std::uint64_t steps_ = 0;
};

}  // namespace reach::labels
