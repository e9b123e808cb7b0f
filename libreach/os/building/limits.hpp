// How much of the machine this process may use.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>

namespace reach {

/// The tightest limits on the control group of a process and those above it, in either version of
/// cgroups. The largest number stands for no limit.
struct ContainerLimits {
  /// In bytes: the hard limit, or the one above which the process is throttled if that is lower.
  std::uint64_t memory = std::numeric_limits<std::uint64_t>::max();
  /// The CPU quota, rounded up.
  std::uint64_t processors = std::numeric_limits<std::uint64_t>::max();
};

/// Reads /proc/self and the mounted hierarchies, all under `root`.
ContainerLimits container_limits(const std::filesystem::path& root = "/");

/// The process's own limit, which counts addresses that are reserved and never used.
std::uint64_t address_limit();

/// The least of the machine's memory, the container's limit and the process's own.
std::uint64_t memory_limit();

/// The processors that this process may run on, or its container's quota if that is less.
unsigned processor_count();

}  // namespace reach
