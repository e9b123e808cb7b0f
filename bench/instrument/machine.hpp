// The state of caches and pages in which a measurement starts.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>

namespace reach::bench {

/// Stands still while this thread waits for a processor. Reading it is a system call.
struct ThreadClock {
  static std::chrono::nanoseconds now();
};

template <class Clock = std::chrono::steady_clock, class Work>
double nanoseconds(const Work& work) {
  const auto start = Clock::now();
  work();
  return std::chrono::duration<double, std::nano>(Clock::now() - start).count();
}

/// In huge pages, if the system gives them.
std::shared_ptr<const char> table_of_ones(std::size_t bytes);

/// Pushes everything out of the processor's caches, by reading 256 MiB of something else.
void flush_caches();

/// Touches every page of this process's mappings of the file, so that no page fault is timed.
void map_pages(const std::string& path);

/// The part of this process's mapped pages of the file that another process maps too.
double shared_fraction(const std::string& path);

/// Drops the file from the page cache, as far as nobody maps it and its file system has a disk.
void evict_pages(const std::string& path);

}  // namespace reach::bench
