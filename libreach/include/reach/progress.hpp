#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace reach {

/// The progress of a build.
struct Progress {
  std::string_view stage;
  std::uint64_t scan = 0;  ///< Counts from 1 in a stage that passes over its data many times.
  std::uint64_t done = 0;
  std::uint64_t total = 0;  ///< 0 when unknown, as for a pipe. An estimate if the unit is records.
  std::string_view unit;    ///< What `done` and `total` count.
};

/// Called on the building thread when a stage starts, and then about ten times a second. The
/// handler may throw: the build then ends and leaves no file behind, and the exception reaches the
/// caller unchanged.
using ProgressHandler = std::function<void(const Progress&)>;

}  // namespace reach
