// How much of the machine this process may use.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>

namespace reach {

/// The tightest limits on a process's control group and its ancestors, in either version of
/// cgroups. The largest number stands for no limit.
struct ContainerLimits {
  /// In bytes: the lower of the hard limit and the limit at which the process is throttled.
  std::uint64_t memory = std::numeric_limits<std::uint64_t>::max();
  /// The CPU quota, rounded up.
  std::uint64_t processors = std::numeric_limits<std::uint64_t>::max();
};

/// Reads /proc/self and the mounted hierarchies, all under `root`.
ContainerLimits container_limits(const std::filesystem::path& root = "/");

/// The process's limit on address space, which also counts memory that is reserved and never used.
std::uint64_t address_limit();

/// The least of the machine's memory, the container's limit and `address_limit()`.
std::uint64_t memory_limit();

/// The processors that this process may run on, or its container's quota if that is less.
unsigned processor_count();

}  // namespace reach
