// The state of caches and pages in which a measurement starts.
#pragma once

#include <chrono>
#include <span>
#include <string>
#include <vector>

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

/// The state of the processor's caches in which a round starts.
class CacheReset {
 public:
  /// For a program that answers from its own memory.
  CacheReset() = default;

  /// For one that has this file mapped.
  explicit CacheReset(const std::string& path);

  /// Pushes out what earlier rounds left, by reading 256 MiB of other memory, and then reads the
  /// file through once. So no page fault is timed, and no pair is favoured over another.
  void operator()() const;

 private:
  std::vector<std::span<const char>> mappings_;
};

/// The part of this process's mapped pages of the file that another process maps too.
double shared_fraction(const std::string& path);

/// Drops the file from the page cache, as far as nobody maps it and its file system has a disk.
void evict_pages(const std::string& path);

}  // namespace reach::bench
