#include "os/building/limits.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>
#include <thread>

namespace reach {
namespace {

namespace fs = std::filesystem;

/// The number at index `word` of a file, if it is positive. "max" and "-1", which mean no limit,
/// give `nullopt`.
std::optional<std::uint64_t> number_in(const fs::path& path, int word = 0) {
  std::ifstream file(path);
  std::int64_t number = 0;
  while (file >> number && word > 0) --word;
  return file && number > 0 ? std::optional<std::uint64_t>(number) : std::nullopt;
}

/// A control group has only the files of its version and its controllers.
void apply_limits_of(const fs::path& group, ContainerLimits& limits) {
  for (const char* const name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    limits.memory = std::min(limits.memory, number_in(group / name).value_or(limits.memory));
  }
  const auto apply_quota = [&](auto quota, auto period) {
    if (quota && period)
      limits.processors = std::min(limits.processors, (*quota - 1) / *period + 1);
  };
  apply_quota(number_in(group / "cpu.max"), number_in(group / "cpu.max", 1));
  apply_quota(number_in(group / "cpu.cfs_quota_us"), number_in(group / "cpu.cfs_period_us"));
}

/// Applies the limits of `group` and of its ancestors, wherever its hierarchy is mounted. For
/// cgroups version 2, `controllers` is empty.
void apply_hierarchy(const fs::path& root, const std::string& controllers, const fs::path& group,
                     ContainerLimits& limits) {
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    std::string skipped, top, mount_point, type, options;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> mount_point;
    std::istringstream(line.substr(line.find(" - ") + 1)) >> skipped >> type >> skipped >> options;
    const bool has_controllers = (options + ',').find(',' + controllers + ',') != std::string::npos;
    if (controllers.empty() ? type != "cgroup2" : type != "cgroup" || !has_controllers) continue;

    // A container is often given only its own part of the hierarchy, from `top` down.
    fs::path below = group.lexically_relative(top);
    if (below.empty() || *below.begin() == "..") continue;
    for (;; below = below.parent_path()) {
      apply_limits_of(root / fs::path(mount_point).relative_path() / below, limits);
      if (below.empty()) break;
    }
  }
}

}  // namespace

ContainerLimits container_limits(const fs::path& root) {
  ContainerLimits limits;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number, controllers, group;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    apply_hierarchy(root, controllers, group, limits);
  }
  return limits;
}

std::uint64_t address_limit() {
  std::uint64_t limit = std::numeric_limits<std::uint64_t>::max();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit found{}; ::getrlimit(resource, &found) == 0) {
      limit = std::min<std::uint64_t>(limit, found.rlim_cur);
    }
  }
  return limit;
}

std::uint64_t memory_limit() {
  const auto machine = static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES)) *
                       static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
  return std::min({machine, container_limits().memory, address_limit()});
}

unsigned processor_count() {
  cpu_set_t allowed;
  const std::uint64_t count = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0
                                  ? static_cast<unsigned>(CPU_COUNT(&allowed))
                                  : std::max(1U, std::thread::hardware_concurrency());
  return static_cast<unsigned>(std::min(count, container_limits().processors));
}

}  // namespace reach
