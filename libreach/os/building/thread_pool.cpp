#include "os/building/thread_pool.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <exception>
#include <system_error>

namespace reach {
namespace {

/// Waking a thread takes as long as a short task, so a thread spins for this long before it sleeps.
constexpr std::chrono::microseconds spin_time(500);
constexpr std::chrono::milliseconds poll_interval(20);

/// Asynchronous signals must be delivered to the caller's threads, which may have blocked them.
void block_signals() {
  sigset_t blocked;
  ::sigfillset(&blocked);
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) ::sigdelset(&blocked, fault);
  ::pthread_sigmask(SIG_BLOCK, &blocked, nullptr);
}

}  // namespace

struct ThreadPool::Job {
  Job(const Task& given, std::size_t count, std::size_t width)
      : task(given), errors(count + 1), vacancies(width - 1) {}

  [[nodiscard]] std::size_t count() const { return errors.size() - 1; }

  template <class Step>
  void attempt(std::size_t i, const Step& step) {
    try {
      step();
    } catch (...) {
      errors[i] = std::current_exception();
      next = count();
    }
  }

  void work_from(std::size_t first) {
    for (std::size_t i = first; i < count(); i = next++) attempt(i, [&] { task(i); });
  }

  const Task& task;
  std::atomic<std::size_t> next = 1;
  std::vector<std::exception_ptr> errors;  ///< One for each task, then one for `while_waiting`.
  std::size_t vacancies;                   ///< How many more threads may join.
  std::size_t helpers = 0;
};

ThreadPool::ThreadPool(unsigned threads, std::function<void()> while_waiting)
    : threads_(std::max(threads, 1U)), while_waiting_(std::move(while_waiting)) {}

ThreadPool::~ThreadPool() {
  const Lock lock(mutex_);
  closing_ = true;
  notify_change();
}

std::size_t ThreadPool::free() const {
  const Lock lock(mutex_);
  return threads_ - std::min(busy_, threads_) + 1;
}

bool ThreadPool::is_idle() const {
  const Lock lock(mutex_);
  return jobs_.empty() && busy_ == 1;
}

void ThreadPool::run(std::size_t count, std::size_t width, const Task& task) {
  width = std::min(width, count);
  if (width <= 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  Job job(task, count, width);
  Lock lock(mutex_);
  start_workers(busy_ - 1 + job.vacancies);
  jobs_.push_back(&job);
  notify_change();
  lock.unlock();
  job.work_from(0);

  lock.lock();
  std::erase(jobs_, &job);
  --busy_;
  while (job.helpers > 0) {
    if (help(lock)) continue;
    await_change(lock, false);
    lock.unlock();
    if (while_waiting_) job.attempt(count, while_waiting_);
    lock.lock();
  }
  ++busy_;
  lock.unlock();
  for (const std::exception_ptr& error : job.errors) {
    if (error) std::rethrow_exception(error);
  }
}

void ThreadPool::start_workers(std::size_t wanted) {
  try {
    while (workers_.size() < std::min(wanted, threads_ - 1)) {
      workers_.emplace_back([this] {
        block_signals();
        for (Lock lock(mutex_); !closing_;) {
          if (!help(lock)) await_change(lock, true);
        }
      });
    }
  } catch (const std::system_error&) {  // A limit on processes, or on address space.
    threads_ = workers_.size() + 1;
  }
}

/// Joins a job that has unstarted tasks and a vacancy. Returns false if there is no such job.
bool ThreadPool::help(Lock& lock) {
  const auto open = std::ranges::find_if(
      jobs_, [](const Job* job) { return job->vacancies > 0 && job->next < job->count(); });
  if (open == jobs_.end()) return false;
  Job& job = **open;
  --job.vacancies;
  ++job.helpers;
  ++busy_;
  lock.unlock();
  job.work_from(job.next++);
  lock.lock();
  --busy_;
  --job.helpers;
  notify_change();
  return true;
}

void ThreadPool::notify_change() {
  ++changes_;
  changed_.notify_all();
}

void ThreadPool::await_change(Lock& lock, bool without_timeout) {
  const auto has_changed = [this, known = changes_.load()] { return changes_ != known; };
  lock.unlock();
  const auto spin_end = std::chrono::steady_clock::now() + spin_time;
  while (!has_changed() && std::chrono::steady_clock::now() < spin_end) std::this_thread::yield();
  lock.lock();
  if (without_timeout) {
    changed_.wait(lock, has_changed);
  } else {
    changed_.wait_for(lock, poll_interval, has_changed);
  }
}

}  // namespace reach
