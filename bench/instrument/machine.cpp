#include "machine.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <vector>

#include "base/fail.hpp"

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
  const std::string name = concat(" ", std::filesystem::canonical(path).string());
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
  if (regions.empty()) fail(Error::Kind::io, "/proc/self/smaps shows no mapping of ", path);
  return regions;
}

void touch(const volatile char* start, const volatile char* end, std::ptrdiff_t step) {
  for (std::ptrdiff_t at = 0; at < end - start; at += step) {
    [[maybe_unused]] const char byte = start[at];
  }
}

}  // namespace

std::chrono::nanoseconds ThreadClock::now() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

std::shared_ptr<const char> table_of_ones(std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  const std::size_t whole_pages = (bytes + huge_page - 1) / huge_page * huge_page;
  auto* const table = static_cast<char*>(std::aligned_alloc(huge_page, whole_pages));
  if (table == nullptr) throw std::bad_alloc();
  madvise(table, whole_pages, MADV_HUGEPAGE);
  std::memset(table, 1, whole_pages);
  return {table, [](char* start) { std::free(start); }};
}

void flush_caches() {
  constexpr std::size_t bytes = std::size_t{256} << 20U;
  static const auto other = table_of_ones(bytes);
  touch(other.get(), other.get() + bytes, 64);
}

void map_pages(const std::string& path) {
  for (const Region& region : regions_of(path)) {
    touch(static_cast<char*>(region.start), static_cast<char*>(region.end), getpagesize());
  }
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
  if (file < 0) fail_system("cannot open ", path);
  fdatasync(file);  // Dirty pages would stay.
  errno = posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED);
  if (errno != 0) fail_system("cannot drop the cached pages of ", path);
  close(file);
}

}  // namespace reach::bench
