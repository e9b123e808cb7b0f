#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "base/visitor_ref.hpp"
#include "os/building/thread_profile.hpp"

namespace reach {

/// Runs tasks on a fixed number of threads, including the caller's. Worker threads start when they
/// are first needed. If the system refuses a thread, the threads that did start do all the work.
class ThreadPool {
 public:
  using Task = VisitorRef<std::size_t>;

  /// A thread that waits for the workers calls `while_waiting` many times a second. That function
  /// may throw.
  explicit ThreadPool(unsigned threads, std::function<void()> while_waiting = {},
                      ThreadProfile* profile = nullptr);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// How many threads a `run` would get now: the calling thread, and the threads that have no task.
  [[nodiscard]] std::size_t free() const;

  /// Whether no other thread has a task, and no task is waiting.
  [[nodiscard]] bool is_idle() const;

  /// Runs `task(i)` for each i below `count`, at most `width` at a time, and `task(0)` on the
  /// calling thread. A task may call `run` again. Once a task has thrown, no task with a higher i
  /// starts. When the other tasks have ended, the exception of the lowest i is rethrown.
  ///
  /// Each thread starts with its own share of the i's. So consecutive runs over the same data
  /// mostly find that data in the cache of their core.
  void run(std::size_t count, std::size_t width, const Task& task);

 private:
  struct Job;
  using Lock = std::unique_lock<std::mutex>;

  void start_workers(std::size_t wanted);
  [[nodiscard]] Job* open_job() const;
  bool help(Lock& lock);
  void unlock_and_call_helpers(Lock& lock);
  bool spin(Lock& lock);

  std::atomic<std::size_t> threads_;
  std::size_t processors_;
  std::function<void()> while_waiting_;
  ThreadProfile* profile_;
  mutable std::mutex mutex_;
  std::condition_variable work_offered_;    ///< Idle workers sleep on this.
  std::condition_variable job_changed_;     ///< Threads that wait for their helpers sleep on this.
  std::atomic<std::uint64_t> changes_ = 0;  ///< A counter that spinning threads watch.
  std::vector<Job*> jobs_;
  std::atomic<std::size_t> busy_ = 1;
  std::size_t spinning_ = 0;
  bool closing_ = false;
  std::vector<std::jthread> workers_;
};

}  // namespace reach
