// The instrument's clock, and the state of caches and pages in which a measurement starts.
#pragma once

#include <ctime>
#include <span>
#include <string>

namespace reach::bench {

struct Nanoseconds {
  double elapsed;
  double processor;  ///< Of the calling thread, so without waiting for a processor or the disk.
};

/// Times one call. Reading the processor time is a system call, which the elapsed time excludes.
template <class Work>
Nanoseconds time_call(const Work& work) {
  const auto now = [](clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return time.tv_sec * 1'000'000'000 + time.tv_nsec;
  };
  const auto processor_start = now(CLOCK_THREAD_CPUTIME_ID);
  const auto start = now(CLOCK_MONOTONIC);
  work();
  return {static_cast<double>(now(CLOCK_MONOTONIC) - start),
          static_cast<double>(now(CLOCK_THREAD_CPUTIME_ID) - processor_start)};
}

/// This process's mapping of a file.
struct MappedPages {
  std::span<const char> bytes;
  double shared_fraction = 0;  ///< The fraction of resident pages that another process maps too.
};

MappedPages mapped_pages(const std::string& path);

/// Evicts earlier rounds from the processor's caches by reading 256 MiB of other memory, and then
/// reads `index` through once. After that no page fault is timed, and no pair has an advantage.
void reset_caches(std::span<const char> index);

/// What this process has read from disk so far, and the page faults that waited for it.
struct DiskReads {
  double faults;
  double bytes;
};

DiskReads disk_reads();

/// Drops the file from the page cache, unless the file is mapped or its file system has no disk.
void evict_pages(const std::string& path);

}  // namespace reach::bench
