#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace reach {

/// Where a build stands.
struct Progress {
  std::string_view stage;
  std::uint64_t scan = 0;  ///< Counts from 1 in a stage that passes over its data many times.
  std::uint64_t done = 0;
  std::uint64_t total = 0;  ///< 0 when unknown, as for a pipe. In records, an estimate.
  std::string_view unit;    ///< What `done` and `total` count.
};

/// Called on the building thread when a stage starts, and then about ten times a second. It may
/// throw: that ends the build, leaves nothing behind, and reaches the caller unchanged.
using ProgressHandler = std::function<void(const Progress&)>;

}  // namespace reach
