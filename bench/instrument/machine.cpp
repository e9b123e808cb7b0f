#include "machine.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/fail.hpp"

namespace reach::bench {
namespace {

void read_through(std::span<const char> memory) {
  constexpr std::size_t cache_line = 64;
  const volatile char* const bytes = memory.data();
  for (std::size_t at = 0; at < memory.size(); at += cache_line) {
    [[maybe_unused]] const char byte = bytes[at];
  }
}

/// More memory than any cache holds. The memory is filled, since untouched pages share one frame.
std::span<const char> other_memory() {
  constexpr std::size_t bytes = std::size_t{256} << 20U;
  void* const start =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) fail_system("cannot map memory");
  madvise(start, bytes, MADV_HUGEPAGE);
  return {static_cast<char*>(std::memset(start, 1, bytes)), bytes};
}

}  // namespace

// The format is in proc_pid_smaps(5). Advice on a part of a mapping splits the mapping into
// adjacent regions, so the file's bytes run from its first region to its last.
MappedPages mapped_pages(const std::string& path) {
  const std::string name = concat(" ", std::filesystem::canonical(path).native());
  void* start = nullptr;
  void* end = nullptr;
  double resident = 0;
  double shared = 0;
  bool in_file = false;
  std::ifstream maps("/proc/self/smaps");
  for (std::string line; std::getline(maps, line);) {
    std::string key;
    double kibibytes = 0;
    std::istringstream(line) >> key >> kibibytes;
    if (!key.ends_with(':')) {
      void* region = nullptr;
      in_file = line.ends_with(name) && std::sscanf(key.c_str(), "%p-%p", &region, &end) == 2;
      if (start == nullptr) start = region;
    }
    if (in_file && key == "Rss:") resident += kibibytes;
    if (in_file && (key == "Shared_Clean:" || key == "Shared_Dirty:")) shared += kibibytes;
  }
  if (start == nullptr) fail(Error::Kind::io, "/proc/self/smaps shows no mapping of ", path);
  return {{static_cast<char*>(start), static_cast<char*>(end)}, shared / resident};
}

void reset_caches(std::span<const char> index) {
  static const auto other = other_memory();
  read_through(other);
  read_through(index);
}

DiskReads disk_reads() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return {static_cast<double>(usage.ru_majflt), 512 * static_cast<double>(usage.ru_inblock)};
}

void evict_pages(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) fail_system("cannot open ", path);
  fdatasync(file);  // Dirty pages would stay in the cache.
  errno = posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED);
  if (errno != 0) fail_system("cannot drop the cached pages of ", path);
  close(file);
}

}  // namespace reach::bench
