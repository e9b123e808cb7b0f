#include "machine.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <vector>

#include "fail.hpp"

namespace reach::bench {
namespace {

struct Region {
  void* start = nullptr;
  void* end = nullptr;
  double resident = 0;
  double shared = 0;
};

/// Where the file is mapped, from proc_pid_smaps(5).
std::vector<Region> regions_of(const std::string& path) {
  const std::string name = std::string(" ").append(std::filesystem::canonical(path));
  std::vector<Region> regions;
  bool inside = false;
  std::ifstream maps("/proc/self/smaps");
  for (std::string line; std::getline(maps, line);) {
    std::istringstream fields(line);
    std::string key;
    double kibibytes = 0;
    fields >> key >> kibibytes;
    if (!key.ends_with(':')) {
      Region region;
      inside = line.ends_with(name) &&
               std::sscanf(key.c_str(), "%p-%p", &region.start, &region.end) == 2;
      if (inside) regions.push_back(region);
    } else if (inside && key == "Rss:") {
      regions.back().resident += kibibytes;
    } else if (inside && (key == "Shared_Clean:" || key == "Shared_Dirty:")) {
      regions.back().shared += kibibytes;
    }
  }
  if (regions.empty()) fail("/proc/self/smaps shows no mapping of ", path);
  return regions;
}

void read_through(std::span<const char> memory) {
  constexpr std::size_t cache_line = 64;
  const volatile char* const bytes = memory.data();
  for (std::size_t at = 0; at < memory.size(); at += cache_line) {
    [[maybe_unused]] const char byte = bytes[at];
  }
}

/// More memory than any cache holds. It is filled, since untouched pages all share one frame.
std::span<const char> other_memory() {
  constexpr std::size_t bytes = std::size_t{256} << 20U;
  void* const start =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) fail_with_errno("cannot map memory");
  madvise(start, bytes, MADV_HUGEPAGE);
  return {static_cast<char*>(std::memset(start, 1, bytes)), bytes};
}

}  // namespace

std::chrono::nanoseconds ThreadClock::now() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

CacheReset::CacheReset(const std::string& path) {
  for (const Region& region : regions_of(path)) {
    mappings_.emplace_back(static_cast<char*>(region.start), static_cast<char*>(region.end));
  }
}

void CacheReset::operator()() const {
  static const auto other = other_memory();
  read_through(other);
  for (const auto& mapping : mappings_) read_through(mapping);
}

double shared_fraction(const std::string& path) {
  double resident = 0;
  double shared = 0;
  for (const Region& region : regions_of(path)) {
    resident += region.resident;
    shared += region.shared;
  }
  return shared / resident;
}

void evict_pages(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) fail_with_errno("cannot open ", path);
  fdatasync(file);  // Dirty pages would stay.
  errno = posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED);
  if (errno != 0) fail_with_errno("cannot drop the cached pages of ", path);
  close(file);
}

}  // namespace reach::bench
