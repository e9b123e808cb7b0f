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

namespace reach {

/// Runs tasks on a fixed number of threads, including the caller's. Worker threads start when they
/// are first needed. If the system refuses a thread, the threads that did start do all the work.
class ThreadPool {
 public:
  using Task = VisitorRef<std::size_t>;

  /// A thread that waits for the workers calls `while_waiting` many times a second. That function
  /// may throw.
  explicit ThreadPool(unsigned threads, std::function<void()> while_waiting = {});
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// How many threads a `run` would get now: the calling thread, and the threads that have no task.
  [[nodiscard]] std::size_t free() const;

  /// Whether no other thread has a task, and no task is waiting.
  [[nodiscard]] bool is_idle() const;

  /// Runs `task(i)` for each i below `count`, at most `width` at a time, and `task(0)` on the
  /// calling thread. A task may call `run` again. No task starts after a task has thrown. When the
  /// running tasks have ended, the exception of the lowest i is rethrown.
  void run(std::size_t count, std::size_t width, const Task& task);

 private:
  struct Job;
  using Lock = std::unique_lock<std::mutex>;

  void start_workers(std::size_t wanted);
  bool help(Lock& lock);
  void notify_change();
  void await_change(Lock& lock, bool without_timeout);

  std::size_t threads_;
  std::function<void()> while_waiting_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<std::uint64_t> changes_ = 0;  ///< A counter that spinning threads watch.
  std::vector<Job*> jobs_;
  std::size_t busy_ = 1;
  bool closing_ = false;
  std::vector<std::jthread> workers_;
};

}  // namespace reach
